"use client";

import { Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import type { Action } from "@/components/forms/action-result";
import { TextAreaField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { RevokeButton } from "@/components/forms/revoke-button";
import { useActionForm } from "@/components/forms/use-action-form";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { RowTitle, Table } from "@/components/ui/table";
import { isRevoked, type KeyDocument } from "@/lib/formats/cer/key-document";
import { TrustNodeForm } from "@/lib/records/schemas";

interface TrustedNodesProps {
  nodes: KeyDocument[];
  trust: Action<{ nodeId: string }>;
  distrust: Action<unknown>;
}

function TrustForm({ trust }: TrustedNodesProps): ReactNode {
  const router = useRouter();
  const form = useActionForm({
    schema: TrustNodeForm,
    defaultValues: { document: "" },
    action: trust,
    onSuccess: () => router.refresh(),
  });
  return (
    <Form
      form={form}
      submitLabel="Trust node"
      outcome={form.result && <Notice tone="good" title={`${form.result.nodeId} is trusted`} />}
    >
      <TextAreaField
        name="document"
        label="Key document"
        hint="The content of its /.well-known/nexart-node.json. A newer one replaces the old."
        rows={7}
        isCode
      />
    </Form>
  );
}

const describeKeys = ({ keys }: KeyDocument): string =>
  keys.map((key) => `${key.kid}${isRevoked(key) ? " (revoked)" : ""}`).join(", ");

export function TrustedNodes(props: TrustedNodesProps): ReactNode {
  return (
    <Card
      title="Trusted nodes"
      description="Records that these nodes signed can be imported, and count as verified here."
      actions={
        <Dialog
          trigger={<Button icon={Plus}>Add a node</Button>}
          title="Trust another node"
          description="Get its key document from its operator, by a route that you trust."
        >
          <TrustForm {...props} />
        </Dialog>
      }
    >
      {props.nodes.length === 0 ? (
        <p className="px-4 py-6 text-center text-muted">Only this server is trusted.</p>
      ) : (
        <Table
          label="Trusted nodes"
          rows={props.nodes}
          rowKey={({ nodeId }) => nodeId}
          columns={[
            {
              title: "Node",
              isMain: true,
              cell: (node) => <RowTitle title={node.nodeId} subtitle={`Keys: ${describeKeys(node)}`} />,
            },
            {
              title: "Trust",
              isNumeric: true,
              cell: ({ nodeId }) => <RevokeButton id={nodeId} action={props.distrust} />,
            },
          ]}
        />
      )}
    </Card>
  );
}
