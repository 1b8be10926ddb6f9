import type { ReactNode } from "react";
import { formatCount } from "@/components/format";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { Facts } from "@/components/ui/facts";
import { Identifier } from "@/components/ui/identifier";
import type { LogStatus } from "@/lib/log/schemas";

export function LogOverview({
  project,
  status,
  publicUrl,
}: {
  project: string;
  status: LogStatus;
  publicUrl: string;
}): ReactNode {
  return (
    <div className="grid items-start gap-5 xl:grid-cols-2">
      <Card
        title="Latest checkpoint"
        description="One signed hash that stands for every record so far, in order."
        padded
      >
        <div className="space-y-4">
          <Facts
            facts={[
              ["Entries", formatCount(status.size)],
              ["Origin", status.origin],
              ["Root hash", <Identifier key="root" value={status.root} label="root hash" />],
              ["Verifier key", <Identifier key="key" value={status.verifierKey} label="verifier key" />],
            ]}
          />
          <CodeBlock label="signed checkpoint" code={status.checkpoint} />
        </div>
      </Card>
      <div className="min-w-0 space-y-5">
        <Card
          title="Audit the database"
          description="Run on the server. It names any record that was edited or deleted."
          padded
        >
          <CodeBlock label="audit command" code={`node bin/attestary.js audit --project ${project}`} />
        </Card>
        <Card
          title="Keep a witness"
          description="Whoever holds both the database and the signing key could rebuild this log. That shows only against a checkpoint kept elsewhere, so run this regularly on another machine, with a viewer key in ATTESTARY_API_KEY."
          padded
        >
          <CodeBlock
            label="witness command"
            code={`node bin/attestary.js witness --url ${publicUrl} --state ${project}.witness.json`}
          />
        </Card>
      </div>
    </div>
  );
}
