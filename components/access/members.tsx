import type { ReactNode } from "react";
import { asWords } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { RowTitle, Table } from "@/components/ui/table";
import type { Member } from "@/lib/access/schemas";

export function Members({ project, members }: { project: string; members: Member[] }): ReactNode {
  return (
    <Card title="Members" description="People who can sign in to this project.">
      <Table
        label="Members"
        rows={members}
        rowKey={({ id }) => id}
        columns={[
          {
            title: "Person",
            isMain: true,
            cell: ({ name, email }) => <RowTitle title={name} subtitle={email} />,
          },
          { title: "Role", isNumeric: true, cell: ({ role }) => <Badge>{asWords(role)}</Badge> },
        ]}
      />
      <div className="space-y-2 border-t p-4">
        <p className="text-muted">
          To add someone or change a role, run this in Attestary’s folder on the server:
        </p>
        <CodeBlock
          label="command"
          code={`echo "$PASSWORD" | node bin/attestary.js user create --project ${project} --email name@example.com --role viewer --password-stdin`}
        />
      </div>
    </Card>
  );
}
