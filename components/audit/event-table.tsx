import type { ReactNode } from "react";
import { asWords, formatCount } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import { Clipped, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { ACTION_LABELS, type AuditEvent } from "@/lib/audit/schemas";

const UNNAMED: Record<string, string> = { operator: "The server", anonymous: "Unknown" };

function actorOf({ actor }: AuditEvent): string {
  return UNNAMED[actor.kind] ?? (actor.kind === "key" ? `Key: ${actor.name}` : actor.name);
}

function LogState({ state, logIndex }: AuditEvent): ReactNode {
  if (state === "altered") return <Badge tone="bad">Altered</Badge>;
  if (state === "pending") return <Badge tone="warn">Pending</Badge>;
  return <span className="text-muted">{state === "logged-late" ? `${logIndex}, late` : logIndex}</span>;
}

function Detail({ value }: { value: unknown }): ReactNode {
  if (typeof value === "string") return <Time value={value} />;
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "number") return formatCount(value);
  if (Array.isArray(value)) return value.join(", ");
  return value === null ? "none" : JSON.stringify(value);
}

function Description({ event }: { event: AuditEvent }): ReactNode {
  const details = Object.entries(event.details).filter(([name]) => name !== "id");
  return (
    <div className="wrap-anywhere">
      <span className="font-medium">{ACTION_LABELS[event.action] ?? event.action}</span>{" "}
      <span title={event.subject} className="text-muted">
        {event.subject.replace(/^((?:sha256:)?[0-9a-f]{12})[0-9a-f]{20,}$/, "$1…")}
      </span>
      <div className="flex flex-wrap gap-x-3 text-xs text-muted">
        {details.map(([name, value]) => (
          <span key={name}>
            {asWords(name.replace(/[A-Z]/g, " $&"))}: <Detail value={value} />
          </span>
        ))}
      </div>
      <div className="flex flex-wrap gap-x-3 text-xs text-muted @2xl:hidden">
        <span>By: {actorOf(event)}</span>
        <Time value={event.at} />
      </div>
    </div>
  );
}

export function EventTable({ events }: { events: AuditEvent[] }): ReactNode {
  return (
    <Table
      label="Audit trail"
      rows={events}
      rowKey={({ id }) => String(id)}
      columns={[
        { title: "Event", isMain: true, cell: (event) => <Description event={event} /> },
        { title: "By", from: "medium", cell: (event) => <Clipped>{actorOf(event)}</Clipped> },
        { title: "When", from: "medium", cell: ({ at }) => <Time value={at} /> },
        { title: "Log index", isNumeric: true, cell: (event) => <LogState {...event} /> },
      ]}
    />
  );
}
