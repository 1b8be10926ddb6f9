import { z } from "zod";
import { typedText } from "@/lib/formats/form-fields";
import { quote } from "@/lib/formats/problems";
import type { Report } from "@/lib/formats/report";
import { EncodingLabel, identifier, parseDecimal } from "@/lib/formats/text";
import { RangeEnd, RangeStart, parseInstant } from "@/lib/formats/time";
import { Comparison } from "@/lib/formats/traces/compare";
import { ReplayStep } from "@/lib/formats/traces/execution-replay";
import { SpanOutline } from "@/lib/formats/traces/span-views";

export const TraceSummary = z
  .object({
    traceId: z.string(),
    name: z.string().describe("Of the root span or, until it arrives, of the earliest."),
    service: z.string(),
    startedAt: z.string(),
    durationMs: z.number(),
    spanCount: z.number(),
    errorCount: z.number(),
    llm: z.object({ calls: z.number(), inputTokens: z.number(), outputTokens: z.number() }),
    services: z.array(z.string()),
    models: z.array(z.string()),
    method: z.string().nullable().describe("With `path` and `statusCode`, of the outermost HTTP request."),
    path: z.string().nullable(),
    statusCode: z.number().nullable(),
    isTimeEstimated: z.boolean().describe("The sender gave no wall-clock time, so that of receipt is used."),
    hasSteps: z.boolean().describe("It is an execution-tracer run, and can be replayed."),
  })
  .meta({ id: "TraceSummary" });
export type TraceSummary = z.infer<typeof TraceSummary>;

/** All that a waterfall draws. Attributes are fetched span by span. */
export const TraceOutline = z
  .object({
    trace: TraceSummary,
    spans: z.array(SpanOutline),
    revision: z.string().describe("Changes when spans are added."),
  })
  .meta({ id: "TraceOutline" });
export type TraceOutline = z.infer<typeof TraceOutline>;

export const Replay = z.object({ steps: z.array(ReplayStep) });
export type Replay = z.infer<typeof Replay>;

export const SpanSearch = z.object({ text: identifier(200) });
export const SpanMatches = z.object({ spanIds: z.array(z.string()) });
export type SpanMatches = z.infer<typeof SpanMatches>;

export const TraceComparison = Comparison.extend({ base: TraceSummary, other: TraceSummary });
export type TraceComparison = z.infer<typeof TraceComparison>;

const flag = z.enum(["true", "false"]);

export const ViewOptions = z.object({
  redact: flag.default("false").describe("Show only what a share link that hides content would."),
});

export const ExportOptions = z.object({
  redact: flag.default("true").describe("Keep only what a share link that hides content would show."),
});

export const EXPORT_FORMATS = ["otlp", "html"] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const STATUS_CLASSES = ["1xx", "2xx", "3xx", "4xx", "5xx"] as const;

const Millis = z.coerce.number().min(0).max(4e12);

export const TraceFilters = z.object({
  text: identifier(200)
    .optional()
    .describe("Part of the name of any span, of a service or of the path; or a trace id."),
  name: identifier(501).optional().describe("The whole name of the trace."),
  service: identifier(201).optional().describe("A service that any span belongs to."),
  method: identifier(20).optional(),
  path: identifier(500).optional().describe("Part of the request's path."),
  status: z.enum(STATUS_CLASSES).optional(),
  error: flag.optional().describe("Only traces with, or without, a failed span."),
  minDurationMs: Millis.optional(),
  maxDurationMs: Millis.optional(),
  model: identifier(203)
    .optional()
    .describe("Part of the name of a model that was called; in double quotes, the whole name."),
  attribute: z
    .string()
    .max(1000)
    .regex(/^[^=]/, "must be KEY or KEY=VALUE")
    .optional()
    .describe("KEY or KEY=VALUE, on any span or its resource."),
  from: RangeStart.optional(),
  to: RangeEnd.optional(),
});
export type TraceFilters = z.output<typeof TraceFilters>;

export const TraceFacets = z.object({ services: z.array(z.string()), models: z.array(z.string()) });
export type TraceFacets = z.infer<typeof TraceFacets>;

const TimeOrigin = z.string().transform((text, context) => {
  const instant = parseInstant(text);
  const millis = instant === undefined ? parseDecimal(text) : Number(instant) / 1000;
  if (millis !== undefined && millis >= 0 && millis <= 4e12) return millis;
  context.addIssue(
    `must be milliseconds since 1970, or a time such as 2026-03-01T12:00:00Z, not ${quote(text)}`,
  );
  return z.NEVER;
});

export const TraceImportOptions = z.object({
  timeOrigin: TimeOrigin.optional(),
  encoding: EncodingLabel.optional(),
});

export interface TraceReport extends Report {
  /** The first of the file's traces. */
  traceIds: string[];
}

export const TraceImportForm = z.object({
  file: z.file({ error: "is required" }),
  timeOrigin: typedText.pipe(TimeOrigin.optional()),
});
