import { and, eq, or, sql } from "drizzle-orm";
import { erasedRecords } from "@/db/schema";
import { digestKey } from "@/lib/formats/hash";
import { visibleErasedRecords } from "@/lib/governance/erased-records";
import { storedName, storedTraceId } from "@/lib/records/record-columns";
import { visibleRecords } from "@/lib/records/record-rows";
import { hasEveryWord, HITS_PER_KIND, lookUp, startsWithHex, type Finder } from "./finder";
import type { SearchHit } from "./schemas";

type Row = Record<"certificate_hash" | "execution_id" | "model" | "input_preview", string>;

/** A certificate hash or its start, as it is stored. */
function asHash(q: string): string | undefined {
  const [, digits] = /^(?:sha256:)?([0-9a-f]{6,64})$/.exec(q.toLowerCase()) ?? [];
  return digits && `sha256:${digits}`;
}

export const findRecords: Finder = (search) => {
  const { context, q } = search;
  const hash = asHash(q);
  return lookUp<Row>(search, {
    visible: sql`
      select certificate_hash, execution_id, model, input_preview, search_text, attested_at
      from records where ${visibleRecords(context)}`,
    indexed: [
      sql`execution_key = ${digestKey(q)}`,
      hash !== undefined && startsWithHex(sql`certificate_hash`, hash),
      sql`trace_id = ${storedTraceId(q)}`,
      sql`run_id = ${storedName(q)}`,
    ],
    time: sql`attested_at`,
    matchesText: hasEveryWord(sql`search_text`, q.toLowerCase()),
    toHit: (row) => ({
      kind: "record",
      id: row.certificate_hash,
      title: row.input_preview.trim() || "No input shown",
      detail: `${row.model} · ${row.execution_id}`,
      isExact: row.certificate_hash === hash || row.execution_id === storedName(q),
    }),
  });
};

/** Whoever holds the hash or execution id of an erased record should learn what became of it. */
export const findErasedRecords: Finder = async ({ context, q }) => {
  const { certificateHash, executionKey, erasedAt } = erasedRecords;
  const [hash, key] = [asHash(q), digestKey(q)];
  const isAsked = or(eq(executionKey, key), hash ? startsWithHex(sql`certificate_hash`, hash) : undefined);
  const rows = await context.db
    .select({ id: certificateHash, executionKey, erasedAt })
    .from(erasedRecords)
    .where(and(visibleErasedRecords(context), isAsked))
    .limit(HITS_PER_KIND);
  const items = rows.map((row): SearchHit => ({
    kind: "record",
    id: row.id,
    title: "Erased record",
    detail: row.id,
    time: row.erasedAt.toISOString(),
    isExact: row.id === hash || row.executionKey === key,
  }));
  return { items, isPartial: false };
};
