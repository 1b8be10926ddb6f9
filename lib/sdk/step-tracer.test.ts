import { expect, test } from "vitest";
import { createStepTracer } from "./step-tracer";

test.each([
  ["missing-id", (step) => step(undefined, "b")],
  ["missing-id", (step, context) => step({ ...context, env_id: undefined }, "b")],
  ["unknown-trace", (step, context) => step({ ...context, trace_id: "tr_other" }, "b")],
  ["foreign-env", (step, context) => step({ ...context, env_id: "env_other" }, "b")],
  ["out-of-sequence", (step, context) => step({ ...context, step_id: 0 }, "b")],
  ["out-of-sequence", (step, context) => step({ ...context, step_id: "1" }, "b")],
  ["already-open", (step, context) => step(context, "a")],
  ["not-open", (step, context) => step(context, "b", "exit")],
  ["too-large", (step, context) => step(context, "b", "enter", "x".repeat(1000))],
])("%s throws, adds no record, and leaves the trace usable", (guard, breach) => {
  const { createEnv, step, replay } = createStepTracer({ maxSize: 1000 });
  const context = step(createEnv({}), "a");
  expect(() => breach(step, context)).toThrow(expect.objectContaining({ name: "GuardError", guard }));
  step(context, "b");
  expect(replay(context.trace_id).map(({ node }) => node)).toEqual([undefined, "a", "b"]);
});

test("an error closes the trace, and any value can be its meta", () => {
  const { createEnv, step, replay, getStats } = createStepTracer();
  const failed = step(step(createEnv({}), "a"), "a", "error", { cause: new TypeError("no"), size: 2n });
  expect(() => step(failed, "b")).toThrow(expect.objectContaining({ guard: "after-error" }));
  expect(replay(failed.trace_id)[2].meta).toEqual({ cause: { name: "TypeError", message: "no" }, size: "2" });
  expect(getStats()).toMatchObject({ totalRecords: 3, traces: [{ steps: 2, nodes: ["a"], hasError: true }] });
});

test.each([{ maxTraces: 2 }, { maxSize: 3000 }])(
  "under %o the trace that is idle longest gives way",
  (limit) => {
    const evicted = [];
    const tracer = createStepTracer({ ...limit, onEvict: ([env]) => evicted.push(env.source) });
    const begin = (source) => tracer.createEnv({ text: "x".repeat(1000) }, source);
    const busy = begin("busy");
    begin("idle");
    tracer.step(busy, "a");
    begin("new");
    expect(evicted).toEqual(["idle"]);
    expect(tracer.takeTrace(busy.trace_id)).toHaveLength(2);
    expect(tracer.getStats()).toMatchObject({ activeTraces: 1, evictedTraces: 1 });
  },
);
