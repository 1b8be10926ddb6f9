import { z } from "zod";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { BYTE_ORDER_MARK, toCsv } from "@/lib/formats/table/csv-text";
import type { ExportedFile } from "@/lib/signals/export/export-signals";
import { listAuditEvents } from "./list-events";
import { recordAccess } from "./record-audit";
import type { AuditEvent } from "./schemas";

export const AuditExportQuery = z.object({
  format: z.enum(["csv", "jsonl"]).describe("Gives every match as one file, in place of a page."),
});

const COLUMNS: Record<string, (event: AuditEvent) => unknown> = {
  id: ({ id }) => id,
  at: ({ at }) => at,
  action: ({ action }) => action,
  actor_kind: ({ actor }) => actor.kind,
  actor_id: ({ actor }) => actor.id,
  actor_name: ({ actor }) => actor.name,
  subject: ({ subject }) => subject,
  details: ({ details }) => JSON.stringify(details),
  hash: ({ hash }) => hash,
  log_index: ({ logIndex }) => logIndex,
  state: ({ state }) => state,
};

const FORMATS = {
  csv: {
    mediaType: "text/csv; charset=utf-8",
    head: BYTE_ORDER_MARK + toCsv([Object.keys(COLUMNS)]),
    line: (event: AuditEvent) => toCsv([Object.values(COLUMNS).map((read) => read(event))]),
  },
  jsonl: {
    mediaType: "application/jsonl",
    head: "",
    line: (event: AuditEvent) => `${JSON.stringify(event)}\n`,
  },
};

export async function exportAuditEvents(
  context: ProjectContext,
  input: Record<string, string>,
): Promise<ExportedFile> {
  const read = (cursor?: string) => listAuditEvents(context, { ...input, limit: 500, cursor });
  let page = await read();
  const { format } = parseInput(AuditExportQuery, input);
  await recordAccess(context, { action: "export.audit", subject: context.project.slug, details: { format } });

  const { mediaType, head, line } = FORMATS[format];
  async function* content(): AsyncGenerator<Uint8Array> {
    yield Buffer.from(head + page.items.map(line).join(""));
    while (page.nextCursor) {
      page = await read(page.nextCursor);
      yield Buffer.from(page.items.map(line).join(""));
    }
  }
  return { filename: `${context.project.slug}-audit.${format}`, mediaType, content: content() };
}
