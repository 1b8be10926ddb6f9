import type { Problem } from "@/lib/formats/problems";
import type { Report } from "@/lib/formats/report";
import type { TraceSummary } from "@/lib/traces/schemas";

export const LIVE_PATH = "/api/v1/live";

/** The close code after which connecting again is pointless. */
export const ACCESS_ENDED = 4401;

export type TraceEvent =
  /** The traces that changed last. It comes first, and again whenever updates may have been missed. */
  { type: "initial"; traces: TraceSummary[] } | { type: "trace:update"; trace: TraceSummary };

export type LiveMessage =
  | TraceEvent
  | { type: "client:spans:stored"; traceId: unknown; report: Report }
  | { type: "error"; error: string; message: string; details?: Problem[] };
