import { sql } from "drizzle-orm";
import { digestKey } from "@/lib/formats/hash";
import { storedName, storedTraceId } from "@/lib/records/record-columns";
import { visibleRecords } from "@/lib/records/record-rows";
import { hasEveryWord, lookUp, startsWithHex, type Finder } from "./finder";

type Row = Record<"certificate_hash" | "execution_id" | "model" | "input_preview", string>;

export const findRecords: Finder = (search) => {
  const { context, q } = search;
  const [, digits] = /^(?:sha256:)?([0-9a-f]{6,64})$/.exec(q.toLowerCase()) ?? [];
  const hash = `sha256:${digits}`;
  return lookUp<Row>(search, {
    visible: sql`
      select certificate_hash, execution_id, model, input_preview, search_text, attested_at
      from records where ${visibleRecords(context)}`,
    indexed: [
      sql`execution_key = ${digestKey(q)}`,
      digits !== undefined && startsWithHex(sql`certificate_hash`, hash),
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
