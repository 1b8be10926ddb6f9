import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { RowTitle, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { isRevoked, type KeyDocument, type PublishedKey } from "@/lib/formats/cer/key-document";

function KeyState({ signingKey }: { signingKey: PublishedKey }): ReactNode {
  if (isRevoked(signingKey)) return <Badge tone="bad">Revoked</Badge>;
  return signingKey.status === "active" ? <Badge tone="good">Active</Badge> : <Badge>Retired</Badge>;
}

export function SigningKeys({ document: { nodeId, keys } }: { document: KeyDocument }): ReactNode {
  return (
    <Card
      title="Signing keys"
      description={`They sign the receipts and checkpoints of every project, as ${nodeId}.`}
    >
      <Table
        label="Signing keys"
        rows={keys.toReversed()}
        rowKey={({ kid }) => kid}
        columns={[
          { title: "Key", isMain: true, cell: ({ kid }) => <RowTitle title={kid} /> },
          { title: "From", from: "narrow", cell: ({ validFrom }) => validFrom && <Time value={validFrom} /> },
          {
            title: "Until",
            from: "medium",
            cell: ({ validTo }) => (validTo ? <Time value={validTo} /> : "–"),
          },
          { title: "State", isNumeric: true, cell: (key) => <KeyState signingKey={key} /> },
        ]}
      />
      <div className="space-y-2 border-t p-4">
        <p className="text-muted">
          To start a new key, run this on the server. What a retired key signed stays valid.
        </p>
        <CodeBlock label="rotation command" code="node bin/attestary.js signing-key rotate" />
      </div>
    </Card>
  );
}
