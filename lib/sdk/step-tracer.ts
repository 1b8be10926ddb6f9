// A tracer for code that moves through named nodes. It writes execution-tracer's records.
import { quote } from "@/lib/formats/problems";
import { BREACHES, Guards, type Breach } from "@/lib/formats/traces/execution-guards";
import { invalid } from "./errors";
import { withDefaults } from "./limits";
import { describeValue, toJson } from "./to-json";

export type StepStatus = "enter" | "exit" | "error";

export interface StepContext {
  readonly trace_id: string;
  readonly env_id: string;
  readonly step_id: number;
}

export interface EnvRecord extends Omit<StepContext, "step_id"> {
  type: "env";
  ts: number;
  source: string;
  payload: object;
}

export interface StepRecord extends StepContext {
  type: "step";
  at: number;
  node: string;
  status: StepStatus;
  meta?: unknown;
}

export type TraceRecord = EnvRecord | StepRecord;

export interface TracerStats {
  totalRecords: number;
  activeTraces: number;
  evictedTraces: number;
  traces: { trace_id: string; env_id: string; steps: number; nodes: string[]; hasError: boolean }[];
}

export interface StepTracerOptions {
  /** 1,000 by default. */
  maxTraces?: number;
  /** Of all records together, as characters of JSON. 32 million by default. */
  maxSize?: number;
  /** Gets each trace that is pushed out to make room, so that it can still be sent. */
  onEvict?: (records: TraceRecord[]) => void;
}

export interface StepTracer {
  createEnv: (payload: object, source?: string) => StepContext;
  /** Gives the context for the next step. A step that a guard refuses throws, and is not recorded. */
  step: (context: StepContext, node: string, status?: StepStatus, meta?: unknown) => StepContext;
  /** The env record and then the steps. Empty if the trace is not known. */
  replay: (traceId: string) => TraceRecord[];
  /** Like `replay`, and forgets the trace. */
  takeTrace: (traceId: string) => TraceRecord[];
  getStats: () => TracerStats;
}

export class GuardError extends Error {
  override readonly name = "GuardError";

  constructor(
    readonly guard: Breach | "too-large",
    message: string,
  ) {
    super(message);
  }
}

interface HeldTrace {
  guards: Guards;
  /** As text, which can be measured, and which no caller can change. */
  records: string[];
  size: number;
}

const REASONS: Record<Breach, string> = {
  ...BREACHES,
  "missing-id": "needs the context that createEnv or the last step gave",
  "unknown-trace": "belongs to a trace that is not known: it was never begun, or was taken or pushed out",
};

const newId = (prefix: string): string =>
  `${prefix}_${Date.now()}_${crypto.randomUUID().replaceAll("-", "").slice(-15)}`;
const recordsOf = (trace: HeldTrace | undefined): TraceRecord[] =>
  trace?.records.map((text) => JSON.parse(text) as TraceRecord) ?? [];

export function createStepTracer({ onEvict, ...given }: StepTracerOptions = {}): StepTracer {
  const { maxTraces, maxSize } = withDefaults(given, { maxTraces: 1000, maxSize: 32_000_000 });
  /** The one that has waited longest for a step comes first. */
  const traces = new Map<string, HeldTrace>();
  let [size, evictedTraces] = [0, 0];

  function remove(traceId: string): HeldTrace | undefined {
    const trace = traces.get(traceId);
    traces.delete(traceId);
    size -= trace?.size ?? 0;
    return trace;
  }

  function append(trace: HeldTrace, record: TraceRecord): void {
    const text = JSON.stringify(toJson(record, describeValue));
    if (trace.size + text.length > maxSize)
      throw new GuardError("too-large", `The trace alone would be over maxSize, ${maxSize} characters.`);
    remove(record.trace_id);
    trace.records.push(text);
    trace.size += text.length;
    if (record.type === "step") trace.guards.take(record);
    traces.set(record.trace_id, trace);
    size += trace.size;

    for (const oldest of traces.keys()) {
      if (traces.size <= maxTraces && size <= maxSize) break;
      const evicted = remove(oldest);
      evictedTraces++;
      onEvict?.(recordsOf(evicted));
    }
  }

  return {
    createEnv(payload, source = "unknown") {
      if (typeof payload !== "object" || payload === null) invalid("payload", "must be an object");
      if (typeof source !== "string") invalid("source", "must be text");
      const ids = { trace_id: newId("tr"), env_id: newId("env") };
      const trace = { guards: new Guards(ids), records: [], size: 0 };
      append(trace, { type: "env", ...ids, ts: Date.now(), source, payload });
      return Object.freeze({ ...ids, step_id: 0 });
    },

    step(context, node, status = "enter", meta) {
      if (typeof node !== "string" || node === "") invalid("node", "must be text that is not empty");
      const { trace_id, env_id, step_id } = context ?? {};
      const next = { trace_id, env_id, step_id: typeof step_id === "number" ? step_id + 1 : NaN };
      const record: StepRecord = { type: "step", ...next, at: Date.now(), node, status, meta };
      const refusal = (guard: Breach): GuardError =>
        new GuardError(guard, `The step ${quote(status)} of ${quote(node)} ${REASONS[guard]}.`);

      if (!trace_id || !env_id) throw refusal("missing-id");
      const trace = traces.get(trace_id);
      if (!trace) throw refusal("unknown-trace");
      const breach = trace.guards.check(record);
      if (breach) throw refusal(breach);
      append(trace, record);
      return Object.freeze(next);
    },

    replay: (traceId) => recordsOf(traces.get(traceId)),
    takeTrace: (traceId) => recordsOf(remove(traceId)),

    getStats() {
      const summaries = [...traces.values()].map((trace) => {
        const [{ trace_id, env_id }, ...steps] = recordsOf(trace) as [EnvRecord, ...StepRecord[]];
        const nodes = [...new Set(steps.map(({ node }) => node))];
        return { trace_id, env_id, steps: steps.length, nodes, hasError: steps.at(-1)?.status === "error" };
      });
      const totalRecords = summaries.reduce((total, { steps }) => total + steps + 1, 0);
      return { totalRecords, activeTraces: traces.size, evictedTraces, traces: summaries };
    },
  };
}

/** The process's own tracer, with the default limits. */
export const { createEnv, step, replay, takeTrace, getStats } = createStepTracer();
