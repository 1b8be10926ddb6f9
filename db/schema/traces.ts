import { sql } from "drizzle-orm";
import {
  bigint,
  boolean,
  foreignKey,
  index,
  integer,
  jsonb,
  pgTable,
  primaryKey,
  text,
  unique,
  uuid,
} from "drizzle-orm/pg-core";
import { createdAt, instant } from "./columns";
import { projectId, uncheckedProjectId } from "./projects";
import { sampleIndex, SAMPLES } from "./samples";

/** Since the Unix epoch. Null when the sender gave none. */
const nanoseconds = () => bigint({ mode: "bigint" });

/** Names as the keys of an object, so that `||` is their union. */
const nameSet = () => jsonb().$type<Record<string, true>>().notNull().default({});

/** One summary per trace, so that lists never read spans. */
export const traces = pgTable(
  "traces",
  {
    projectId: uncheckedProjectId(),
    traceId: text().notNull(),
    name: text().notNull(),
    service: text().notNull(),
    /** The rank of the span that gave the name; a span of lower rank takes over. */
    nameRank: text().notNull(),
    startNs: nanoseconds(),
    endNs: nanoseconds(),
    /** The start, or the time of receipt while no span has one. */
    listedNs: nanoseconds().notNull(),
    spanCount: integer().notNull(),
    errorCount: integer().notNull(),
    /** Counts nested reports of one call too; `llmCalls` counts only the innermost. */
    modelSpanCount: integer().notNull(),
    llmCalls: integer().notNull().default(0),
    inputTokens: bigint({ mode: "number" }).notNull().default(0),
    outputTokens: bigint({ mode: "number" }).notNull().default(0),
    /** Of the highest-ranking span that describes an HTTP request. */
    requestRank: text(),
    method: text(),
    path: text(),
    statusCode: integer(),
    services: nameSet(),
    models: nameSet(),
    /** `[calls, input tokens, output tokens]` by model; calls that name none are under "". */
    modelUsage: jsonb().$type<Record<string, [number, number, number]>>().notNull().default({}),
    isTimeEstimated: boolean().notNull().default(false),
    hasSteps: boolean().notNull().default(false),
    lastReceivedAt: createdAt(),
    /** The `lastReceivedAt` at which certifying was last tried, and why it failed if it did. */
    certifiedAsOf: instant(),
    certifyFault: text(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.traceId] }),
    index("traces_by_time").on(table.projectId, table.listedNs, table.traceId),
    index("traces_by_receipt").on(table.projectId, table.lastReceivedAt),
    index("traces_to_certify")
      .on(table.projectId, table.lastReceivedAt)
      .where(sql`${table.llmCalls} > 0 and ${table.certifiedAsOf} is distinct from ${table.lastReceivedAt}`),
    sampleIndex("traces_sample", table.projectId, SAMPLES.traces),
    sampleIndex("traces_failed_sample", table.projectId, SAMPLES.failedTraces),
    sampleIndex("traces_model_sample", table.projectId, SAMPLES.modelTraces),
  ],
);

/** A resource and a scope as OTLP JSON, kept once for all the spans that share them. */
export const spanOrigins = pgTable(
  "span_origins",
  { projectId: projectId(), originKey: uuid().notNull(), originText: text().notNull() },
  (table) => [primaryKey({ columns: [table.projectId, table.originKey] })],
);

export const spans = pgTable(
  "spans",
  {
    startNs: nanoseconds(),
    endNs: nanoseconds(),
    originKey: uuid().notNull(),
    projectId: uncheckedProjectId(),
    inputTokens: integer(),
    outputTokens: integer(),
    isError: boolean().notNull(),
    isModelCall: boolean().notNull(),
    traceId: text().notNull(),
    spanId: text().notNull(),
    parentSpanId: text(),
    name: text().notNull(),
    service: text().notNull(),
    /** Given if it was made from `trace_pieces`; it is made again when that group grows. */
    groupKey: text(),
    model: text(),
    layer: text(),
    flag: text(),
    /** The offsets of its first events in ms, with commas between. */
    marks: text(),
    /** All of the span but its ids and times, as `packSpan` writes it. The other columns are derived from it. */
    spanText: text().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.traceId, table.spanId] }),
    index("spans_model_calls")
      .on(table.projectId, table.traceId)
      .where(sql`${table.isModelCall}`),
  ],
);

/** Zipkin, Ereo and execution-tracer records, which make spans only together. */
export const tracePieces = pgTable(
  "trace_pieces",
  {
    projectId: uncheckedProjectId(),
    traceId: text().notNull(),
    groupKey: text().notNull(),
    parentGroup: text(),
    format: text().notNull(),
    pieceKey: text().notNull(),
    pieceText: text().notNull(),
    clock: text(),
  },
  (table) => [primaryKey({ columns: [table.projectId, table.traceId, table.groupKey, table.pieceKey] })],
);

export const shares = pgTable(
  "shares",
  {
    projectId: projectId(),
    id: uuid().notNull(),
    tokenHash: text().notNull(),
    traceId: text().notNull(),
    redact: boolean().notNull(),
    viewCount: integer().notNull().default(0),
    createdAt: createdAt(),
    expiresAt: instant().notNull(),
    revokedAt: instant(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.id] }),
    unique("shares_token").on(table.projectId, table.tokenHash),
    index("shares_by_trace").on(table.projectId, table.traceId),
    foreignKey({
      name: "shares_trace",
      columns: [table.projectId, table.traceId],
      foreignColumns: [traces.projectId, traces.traceId],
    }).onDelete("cascade"),
  ],
);
