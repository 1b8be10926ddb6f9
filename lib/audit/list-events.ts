import { and, desc, eq, sql } from "drizzle-orm";
import { z } from "zod";
import { auditEvents, logEntries } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { pageQuery, toPage, type Page } from "@/lib/core/paging";
import { withinRange } from "@/lib/core/sql";
import { isObject, parseJson } from "@/lib/formats/json";
import { identifier } from "@/lib/formats/text";
import { RangeEnd, RangeStart } from "@/lib/formats/time";
import { ITS_ENTRY } from "./audit-events";
import { EVENT_KINDS, hashEvent, type EventRow } from "./event-rows";
import type { AuditEvent } from "./schemas";

export const AuditQuery = pageQuery(z.tuple([z.iso.datetime(), z.int()])).extend({
  action: identifier(100).optional().describe("An action such as key.create, or an area such as key."),
  q: identifier(200).optional().describe("Text in the actor's name, the subject or the details."),
  from: RangeStart.optional(),
  to: RangeEnd.optional(),
});

function stateOf(row: EventRow, entryKind: string | null): AuditEvent["state"] {
  if (hashEvent(row) !== row.hash) return "altered";
  if (entryKind === null) return row.isPending ? "pending" : "altered";
  return entryKind === EVENT_KINDS.late ? "logged-late" : "logged";
}

function toEvent({
  row,
  index,
  kind,
}: {
  row: EventRow;
  index: number | null;
  kind: string | null;
}): AuditEvent {
  const details = parseJson(row.detailsText);
  return {
    id: row.id,
    at: row.at.toISOString(),
    action: row.action,
    actor: { kind: row.actorKind, id: row.actorId, name: row.actorName },
    subject: row.subject,
    details: details.ok && isObject(details.value) ? details.value : {},
    hash: row.hash,
    logIndex: index,
    state: stateOf(row, kind),
  };
}

/** Newest first. */
export async function listAuditEvents(context: ProjectContext, input: unknown): Promise<Page<AuditEvent>> {
  authorise(context, "administer");
  const { action, q, cursor, limit, ...range } = parseInput(AuditQuery, input);
  const { at, id, actorName, subject, detailsText } = auditEvents;
  const rows = await context.db
    .select({ row: auditEvents, index: logEntries.index, kind: logEntries.kind })
    .from(auditEvents)
    .leftJoin(logEntries, ITS_ENTRY)
    .where(
      and(
        eq(auditEvents.projectId, context.project.id),
        withinRange(at, range),
        action ? sql`starts_with(${auditEvents.action} || '.', ${`${action}.`})` : undefined,
        q
          ? sql`strpos(lower(concat_ws(' ', ${actorName}, ${subject}, ${detailsText})), lower(${q})) > 0`
          : undefined,
        cursor && sql`(${at}, ${id}) < (${cursor[0]}::timestamptz, ${cursor[1]}::bigint)`,
      ),
    )
    .orderBy(desc(at), desc(id))
    .limit(limit + 1);
  return toPage(rows, limit, { item: toEvent, position: ({ row }) => [row.at, row.id] });
}
