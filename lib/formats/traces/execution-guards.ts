// execution-tracer's records, and the guards that its library applies before it adds one.
import { z } from "zod";
import { parseWith, type Parsed } from "../problems";
import { contentPiece, numberOrText, type SentPiece } from "./conversion";
import { AnyTraceId } from "./ids";

const EpochMillis = numberOrText(z.number().min(0).max(9e12));
const ids = { trace_id: AnyTraceId, env_id: z.string().optional() };

const Env = z.object({
  type: z.literal("env"),
  ...ids,
  ts: EpochMillis,
  source: z.string().default("unknown"),
  payload: z.unknown().optional(),
});
export type Env = z.output<typeof Env>;

const Step = z.object({
  type: z.literal("step"),
  ...ids,
  step_id: numberOrText(z.number()),
  at: EpochMillis,
  node: z.string(),
  status: z.string().default("enter"),
  meta: z.unknown().optional(),
});
export type Step = z.output<typeof Step>;

const ExecutionRecord = z.discriminatedUnion("type", [Env, Step]);

export function readExecutionRecord(value: unknown): Parsed<SentPiece> {
  const parsed = parseWith(ExecutionRecord, value);
  if (!parsed.ok) return parsed;
  const record = parsed.value;
  const isSpan = record.type === "env" || record.status === "enter";
  return { ok: true, value: contentPiece("execution-tracer", record.trace_id, record, isSpan) };
}

/** Each reads on from "Step 3". */
export const BREACHES = {
  "missing-id": "has no env_id",
  "unknown-trace": "belongs to a trace that has no env record",
  "foreign-env": "has a different env_id from the one that the trace began with",
  "out-of-sequence": "does not follow the step before it: one is missing, or a context was reused",
  "after-error": "comes after an error, which closes the trace",
  "already-open": "enters a node that is already open",
  "not-open": "leaves a node that is not open",
  "unknown-status": "has a status other than enter, exit or error",
} as const;
export type Breach = keyof typeof BREACHES;

/** What the guards know of one run. */
export class Guards {
  private readonly open = new Set<string>();
  private latest = 0;
  private hasFailed = false;

  constructor(private readonly env: Pick<Env, "env_id"> | undefined) {}

  /** The first guard that the step fails. */
  check({ env_id, step_id, node, status }: Step): Breach | undefined {
    if (!env_id) return "missing-id";
    if (!this.env) return "unknown-trace";
    if (env_id !== this.env.env_id) return "foreign-env";
    if (step_id !== this.latest + 1) return "out-of-sequence";
    if (this.hasFailed) return "after-error";
    if (status === "enter") return this.open.has(node) ? "already-open" : undefined;
    if (status !== "exit" && status !== "error") return "unknown-status";
    return this.open.has(node) ? undefined : "not-open";
  }

  take({ step_id, node, status }: Step): void {
    this.latest = Math.max(this.latest, step_id);
    this.hasFailed ||= status === "error";
    if (status === "enter") this.open.add(node);
    else if (status === "exit" || status === "error") this.open.delete(node);
  }
}

/** The first guard that each step would have failed. `steps` are in order of `step_id`. */
export function replayGuards(env: Env | undefined, steps: readonly Step[]): (Breach | undefined)[] {
  const guards = new Guards(env);
  // A breaching step still takes effect, so that one fault is not reported again on every later step.
  return steps.map((step) => {
    const breach = guards.check(step);
    guards.take(step);
    return breach;
  });
}
