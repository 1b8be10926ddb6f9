import { z } from "zod";
import { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import { RangeEnd, RangeStart } from "@/lib/formats/time";
import { Series } from "@/lib/streams/schemas";

export const RANGES = ["1h", "24h", "7d", "30d", "1y", "all"] as const;
export type RangeName = (typeof RANGES)[number];
export const DEFAULT_RANGE: RangeName = "24h";

export const OverviewQuery = z.object({
  last: z.enum(RANGES).optional().describe(`By default ${DEFAULT_RANGE}. Widened to whole buckets.`),
  from: RangeStart.optional().describe("With `to`, in place of `last`. Both are widened to whole minutes."),
  to: RangeEnd.optional(),
  exact: z.enum(["true", "false"]).default("false").describe("Count every row, however long that takes."),
});
export type OverviewQuery = z.output<typeof OverviewQuery>;

const oneIn = z.number().describe("1 if exact; else estimated from a uniform sample of one row in so many.");

export const Tally = z
  .object({ total: z.number(), buckets: z.array(z.number()), oneIn })
  .meta({ id: "Tally" });
export type Tally = z.infer<typeof Tally>;

export const PERCENTILES = ["p50", "p95", "p99"] as const;

const Percentiles = z
  .object({ p50: z.number(), p95: z.number(), p99: z.number() })
  .nullable()
  .describe("Of whole traces, in milliseconds, by nearest rank.");
export type Percentiles = z.infer<typeof Percentiles>;

const ModelUsage = z.object({
  model: z.string().describe("Empty for calls that name none."),
  calls: z.number(),
  inputTokens: z.number(),
  outputTokens: z.number(),
});
export type ModelUsage = z.infer<typeof ModelUsage>;

export const LastAudit = z
  .object({
    finishedAt: z.string(),
    ok: z.boolean(),
    logSize: z.number(),
    faultCount: z.number(),
    faults: z
      .array(z.object({ certificateHash: z.string().optional(), detail: z.string() }))
      .describe("The first few. Empty unless the caller is an admin."),
  })
  .meta({ id: "LastAudit" });
export type LastAudit = z.infer<typeof LastAudit>;

export const Overview = z
  .object({
    from: z.string(),
    to: z.string(),
    buckets: z.array(z.object({ from: z.string(), to: z.string() })).describe("What every `buckets` counts."),
    arrived: z
      .object({ signal: z.boolean(), trace: z.boolean(), record: z.boolean() })
      .describe("Whether the project holds any, in or out of the range."),
    observations: Tally,
    tickets: Tally,
    contextCollections: Tally,
    traces: Tally,
    failedTraces: Tally,
    records: Tally,
    latency: z.object({ whole: Percentiles, buckets: z.array(Percentiles) }),
    models: z.object({
      items: z.array(ModelUsage).describe("The most called."),
      total: ModelUsage.omit({ model: true }).extend({ models: z.number() }),
      oneIn,
    }),
    openCritical: z.object({
      inRange: z.number(),
      atAnyTime: z.number(),
      countedUpTo: z.number().nullable().describe("A count that reaches this may be larger."),
      latest: z.array(OperationalSignal),
    }),
    streams: z.object({ active: z.number(), busiest: z.array(Series) }),
    log: z.object({
      checkpoint: z.object({ size: z.number(), root: z.string() }).nullable(),
      fault: z.string().nullable().describe("Why there is no checkpoint."),
      lastAudit: LastAudit.nullable(),
    }),
  })
  .meta({ id: "Overview" });
export type Overview = z.infer<typeof Overview>;
