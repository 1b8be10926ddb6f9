// The steps of an execution-tracer run, read back from its spans' events, and the state that they lead to.
import { z } from "zod";
import { firstText } from "./attributes";
import { NOTES } from "./conversion";
import { BREACHES, type Breach } from "./execution-guards";
import { millisBetween, type SpanDetail } from "./span-views";

/** The attributes of an event that is a step. */
export const STEP = {
  id: "execution.step_id",
  node: "execution.node",
  status: "execution.status",
  meta: "execution.meta",
} as const;

export const ReplayStep = z
  .object({
    stepId: z.number(),
    spanId: z.string(),
    node: z.string(),
    status: z.string(),
    offsetMs: z.number().nullable(),
    meta: z.unknown().optional(),
    breach: z.string().nullable().describe("The guard that it fails, in words."),
  })
  .meta({ id: "ReplayStep" });
export type ReplayStep = z.infer<typeof ReplayStep>;

export function describeBreach(code: unknown): string | null {
  return typeof code === "string" && Object.hasOwn(BREACHES, code) ? BREACHES[code as Breach] : null;
}

export function stepsOf({ spanId, events }: SpanDetail, traceStart: bigint | null): ReplayStep[] {
  return events.flatMap(({ attributes, timeUnixNano }) => {
    const stepId = attributes[STEP.id];
    if (typeof stepId !== "number") return [];
    return {
      stepId,
      spanId,
      node: firstText(attributes, [STEP.node]) ?? "",
      status: firstText(attributes, [STEP.status]) ?? "unknown",
      offsetMs: millisBetween(traceStart, BigInt(timeUnixNano)),
      meta: attributes[STEP.meta],
      breach: describeBreach(attributes[NOTES.breach]),
    };
  });
}

export interface NodeState {
  node: string;
  state: "waiting" | "running" | "done" | "failed";
  visits: number;
}

const STATE_AFTER = new Map<string, NodeState["state"]>([
  ["enter", "running"],
  ["exit", "done"],
  ["error", "failed"],
]);

/** Every node of the run, in order of first mention, once `taken` steps have been taken. */
export function nodeStates(steps: readonly ReplayStep[], taken: number): NodeState[] {
  const nodes = new Map<string, NodeState>();
  for (const [place, { node, status }] of steps.entries()) {
    const known = nodes.get(node) ?? { node, state: "waiting", visits: 0 };
    nodes.set(node, known);
    if (place >= taken) continue;
    known.state = STATE_AFTER.get(status) ?? known.state;
    if (status === "enter") known.visits++;
  }
  return [...nodes.values()];
}
