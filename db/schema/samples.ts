// Uniform samples that the database keeps by itself, as indexes, so that no write or delete has to.
import { sql, type SQL } from "drizzle-orm";
import { index, type IndexBuilder, type PgColumn } from "drizzle-orm/pg-core";

/** One row in ten reaches tier 1, one in a hundred tier 2, and so on. */
export const TOP_TIER = 5;

/** Names are raw text, because Postgres uses an index only for the very expression that it was made with. */
export interface Sample {
  table: string;
  key: string;
  time: string;
  /** The rows that it is a sample of, if not all. */
  only?: string;
}

const TRACES = { table: "traces", key: "trace_id", time: "listed_ns" };
const TICKETS = { table: "operational_signals", key: "id", time: "observed_at" };

/** Rare rows have samples of their own; in a sample of all rows there would be too few of them. */
export const SAMPLES = {
  traces: TRACES,
  failedTraces: { ...TRACES, only: "error_count > 0" },
  modelTraces: { ...TRACES, only: "llm_calls > 0" },
  tickets: TICKETS,
  collections: { table: "context_collections", key: "id::text", time: "received_at" },
  records: { table: "records", key: "certificate_hash", time: "attested_at" },
} satisfies Record<string, Sample>;

export function tierOf({ key }: Sample): SQL {
  const tiers = Array.from({ length: TOP_TIER }, (_, step) => TOP_TIER - step);
  const cases = tiers.map((tier) => `when hashtext(${key}) % ${10 ** tier} = 0 then ${tier}`);
  return sql.raw(`(case ${cases.join(" ")} else 0 end)`);
}

export const isInNanoseconds = ({ time }: Sample): boolean => time.endsWith("_ns");

/**
 * The time, in a form that no other index has. Statistics always lag the latest rows, so the planner would
 * take the last hour for empty and read all of it through the plain index by time.
 */
export function timeKeyOf(sample: Sample): SQL {
  return sql.raw(isInNanoseconds(sample) ? `(${sample.time} + 0)` : `timezone('UTC', ${sample.time})`);
}

/** A whole table's tier 0 is left out: its index by time serves for that. */
export function isIndexed({ key, only }: Sample): SQL {
  return sql.raw(only ?? `hashtext(${key}) % 10 = 0`);
}

export function sampleIndex(name: string, projectId: PgColumn, sample: Sample): IndexBuilder {
  return index(name)
    .on(sql`${projectId}`, tierOf(sample), timeKeyOf(sample))
    .where(isIndexed(sample));
}
