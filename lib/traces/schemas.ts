import { z } from "zod";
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
  })
  .meta({ id: "TraceSummary" });
export type TraceSummary = z.infer<typeof TraceSummary>;

/** All that a waterfall draws. Attributes are fetched span by span. */
export const TraceOutline = z
  .object({ trace: TraceSummary, spans: z.array(SpanOutline) })
  .meta({ id: "TraceOutline" });
export type TraceOutline = z.infer<typeof TraceOutline>;
