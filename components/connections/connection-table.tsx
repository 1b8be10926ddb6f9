import { Webhook } from "lucide-react";
import type { ReactNode } from "react";
import { paths } from "@/components/paths";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Clipped, RowTitle, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import type { Connection } from "@/lib/connections/schemas";
import { SENDERS } from "./instructions";

export function ConnectionState({ revokedAt }: Pick<Connection, "revokedAt">): ReactNode {
  return revokedAt ? <Badge>Revoked</Badge> : <Badge tone="good">Open</Badge>;
}

export function ConnectionTable({
  project,
  connections,
}: {
  project: string;
  connections: Connection[];
}): ReactNode {
  return (
    <Card>
      {connections.length === 0 ? (
        <EmptyState icon={Webhook} title="No connections yet">
          Alertmanager, Grafana, PagerDuty, Zendesk and GitHub can each send straight to this project.
        </EmptyState>
      ) : (
        <Table
          label="Connections"
          rows={connections}
          rowKey={({ id }) => id}
          columns={[
            {
              title: "Name",
              isMain: true,
              cell: ({ id, name, source }) => (
                <RowTitle
                  href={paths.connection(project, id)}
                  title={name}
                  subtitle={SENDERS[source].title}
                />
              ),
            },
            { title: "Domain", from: "narrow", cell: ({ domain }) => <Clipped>{domain}</Clipped> },
            { title: "State", cell: ({ revokedAt }) => <ConnectionState revokedAt={revokedAt} /> },
            {
              title: "Created",
              from: "medium",
              isNumeric: true,
              cell: ({ createdAt }) => <Time value={createdAt} />,
            },
          ]}
        />
      )}
    </Card>
  );
}
