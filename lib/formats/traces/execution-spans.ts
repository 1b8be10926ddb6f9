// Makes spans of an execution-tracer run: a root for the env record, and one for each visit to a node.
import type { Problem } from "../problems";
import { toKeyValues } from "./attributes";
import {
  fromMicros,
  madeUpSpanId,
  nanosText,
  newOrigin,
  newSpan,
  NOTES,
  type Assembly,
  type Piece,
} from "./conversion";
import { BREACHES, replayGuards, type Breach, type Env, type Step } from "./execution-guards";
import { STEP } from "./execution-replay";
import type { OtlpSpan } from "./otlp-span";

type Judged = Step & { key: string; breach: Breach | undefined; place: number };

interface Visit {
  enter: Judged;
  leave?: Judged;
}

const ORIGIN = newOrigin({ "service.name": "execution-tracer" }, "@traceos/execution-tracer");

const nanos = (ms: number): bigint => fromMicros(ms * 1000);

function toEvent({ step_id, node, status, meta, at, breach }: Judged): OtlpSpan["events"][number] {
  return {
    timeUnixNano: nanosText(nanos(at)),
    name: status,
    attributes: toKeyValues({
      [STEP.id]: step_id,
      [STEP.node]: node,
      [STEP.status]: breach === "unknown-status" ? undefined : status,
      [STEP.meta]: meta,
      [NOTES.breach]: breach,
    }),
  };
}

/** `strays` are the steps that neither begin nor end a visit. */
function pairSteps(steps: Judged[]): { visits: Visit[]; strays: Judged[] } {
  const [visits, strays, open] = [[] as Visit[], [] as Judged[], new Map<string, Visit>()];
  for (const step of steps) {
    const visit = open.get(step.node);
    if (step.status === "enter") {
      const entered = { enter: step };
      visits.push(entered);
      open.set(step.node, entered);
    } else if (visit && (step.status === "exit" || step.status === "error")) {
      visit.leave = step;
      open.delete(step.node);
    } else strays.push(step);
  }
  return { visits, strays };
}

export function assembleExecution(pieces: Piece[]): Assembly {
  const traceId = pieces[0]?.traceId ?? "";
  const records = pieces.map(({ key, text }) => ({ ...(JSON.parse(text) as Env | Step), key }));
  const [env, ...otherEnvs] = records.filter((record) => record.type === "env").sort((a, b) => a.ts - b.ts);
  const ordered = records
    .filter((record) => record.type === "step")
    .sort((a, b) => a.step_id - b.step_id || a.at - b.at);
  const breaches = replayGuards(env, ordered);
  const steps = ordered.map((step, place): Judged => ({ ...step, place, breach: breaches[place] }));
  const { visits, strays } = pairSteps(steps);

  const start = env?.ts ?? steps[0]?.at ?? 0;
  const end = steps.at(-1)?.at ?? start;
  const root = newSpan({
    traceId,
    spanId: madeUpSpanId(traceId),
    name: env?.source ?? "unknown",
    start: nanos(start),
    end: nanos(end),
    attributes: toKeyValues({
      "execution.env_id": env?.env_id,
      "execution.payload": env?.payload,
      "execution.other_envs": otherEnvs.length > 0 ? otherEnvs.map(({ key, ...other }) => other) : undefined,
      [NOTES.breach]: strays[0]?.breach,
    }),
    events: strays.map(toEvent),
    status: strays.some(({ status }) => status === "error") ? "error" : "unset",
  });

  const enclosing: { spanId: string; closesAt: number }[] = [];
  const nodes = visits.map(({ enter, leave }) => {
    const [spanId, closesAt] = [madeUpSpanId(traceId, enter.key), leave?.place ?? Infinity];
    while ((enclosing.at(-1)?.closesAt ?? Infinity) < closesAt) enclosing.pop();
    const parentSpanId = enclosing.at(-1)?.spanId ?? root.spanId;
    enclosing.push({ spanId, closesAt });
    return newSpan({
      traceId,
      spanId,
      parentSpanId,
      name: enter.node,
      start: nanos(enter.at),
      end: nanos(leave?.at ?? end),
      attributes: toKeyValues({
        [NOTES.unfinished]: !leave || undefined,
        [NOTES.breach]: enter.breach ?? leave?.breach,
      }),
      events: (leave ? [enter, leave] : [enter]).map(toEvent),
      status: leave ? (leave.status === "error" ? "error" : "ok") : "unset",
    });
  });

  const warnings = new Map<string, Problem>();
  for (const { key } of otherEnvs)
    warnings.set(key, { field: "trace_id", reason: `${traceId} already has an env record` });
  for (const { key, step_id, breach } of steps) {
    if (breach)
      warnings.set(key, { field: "step_id", reason: `${step_id} of ${traceId} ${BREACHES[breach]}` });
  }
  return { spans: [root, ...nodes].map((span) => ({ span, origin: ORIGIN })), warnings };
}
