import { and, eq, sql, type SQL } from "drizzle-orm";
import { z } from "zod";
import { IS_OPEN, operationalSignals as signals } from "@/db/schema";
import { withinRange } from "@/lib/core/sql";
import { Severity, SignalStatus, SignalType } from "@/lib/formats/signal-spec/signal";
import { foldForSearch, identifier } from "@/lib/formats/text";
import { RangeEnd, RangeStart } from "@/lib/formats/time";

const name = identifier(512).optional();

export const OperationalFilter = z.object({
  q: name.describe("Words that must all occur, in any case and with or without accents."),
  type: SignalType.optional(),
  severity: Severity.optional(),
  status: SignalStatus.optional(),
  open: z.literal("true").optional().describe("Only signals that are neither ignored nor archived."),
  source: name.describe("The source's name."),
  domain: name,
  tag: name,
  rootCause: name.describe("A root cause's id."),
  from: RangeStart.optional(),
  to: RangeEnd.optional(),
});
export type OperationalFilter = z.output<typeof OperationalFilter>;

/** Either side may name the other, and the signal's own word counts first. */
function isUnderRootCause(projectId: number, id: string): SQL {
  return sql`(${signals.rootCauseId} = ${id} or (${signals.rootCauseId} is null and ${signals.id} in (
    select unnest(related_ids) from triage_documents as cause
    where cause.project_id = ${projectId} and cause.kind = 'root-cause' and cause.id = ${id})))`;
}

export function matchingSignals(projectId: number, filter: OperationalFilter): SQL | undefined {
  const { q = "", type, severity, status, source, domain, tag, rootCause } = filter;
  // Substrings and not a word index, because many scripts put no spaces between words.
  const words = foldForSearch(q).split(/\s+/).filter(Boolean);
  return and(
    eq(signals.projectId, projectId),
    type && eq(signals.type, type),
    severity && eq(signals.severity, severity),
    status && eq(signals.status, status),
    filter.open && IS_OPEN,
    source ? eq(signals.sourceName, source) : undefined,
    domain ? eq(signals.domainName, domain) : undefined,
    tag ? sql`strpos(${signals.tags}, ${` ${tag} `}) > 0` : undefined,
    rootCause ? isUnderRootCause(projectId, rootCause) : undefined,
    withinRange(signals.observedAt, filter),
    ...words.map((word) => sql`strpos(${signals.searchText}, ${word}) > 0`),
  );
}
