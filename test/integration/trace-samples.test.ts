import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sha256Hex } from "@/lib/formats/hash";
import { readModelDetails } from "@/lib/formats/traces/model-details";
import { isTraceFile } from "@/lib/formats/traces/trace-file";
import { layOutSpans } from "@/lib/formats/traces/waterfall";
import { startApi } from "../support/server";
import { expectations, hasSharedData, sharedPath, sharedText } from "../support/shared-data";

const { newProject } = await startApi();
const IMPORT = "/api/v1/import";
const head = (path: string) => new TextDecoder().decode(readFileSync(path).subarray(0, 65_536));

/** A file as the smallest files that its format allows: one span, record or message each. */
function split(value): unknown[] {
  if (Array.isArray(value)) return value.flatMap(split);
  const groups = value.resourceSpans ?? value.batches;
  if (groups) {
    return groups.flatMap(({ scopeSpans, instrumentationLibrarySpans, ...group }) =>
      (scopeSpans ?? instrumentationLibrarySpans).flatMap((scope) =>
        scope.spans.map((span) => ({
          resourceSpans: [{ ...group, scopeSpans: [{ ...scope, spans: [span] }] }],
        })),
      ),
    );
  }
  if (value.traceID) return value.spans.map((span) => ({ ...value, spans: [span] }));
  if (value.rootSpanId)
    return Object.entries(value.spans).map(([id, span]) => ({ ...value, spans: { [id]: span } }));
  // A batch of browser spans is one clock, and so stays whole.
  if (value.type === "client:spans") return [{ ...value, spans: value.spans.toReversed() }];
  return value.data || (value.traces && !value.type) ? split(value.data ?? value.traces) : [value];
}

/** Every part twice, in an order that is arbitrary but the same on each run. */
function shuffledTwice(file: string) {
  const text = sharedText(`traces/${file}`).replace(/(UnixNano":\s*)(\d+)/g, '$1"$2"');
  const parts = split(
    file.endsWith(".jsonl")
      ? text
          .trim()
          .split("\n")
          .map((line) => JSON.parse(line))
      : JSON.parse(text),
  );
  return [...parts, ...parts]
    .map((part, place) => ({ part, order: sha256Hex(`${file} ${place}`) }))
    .sort((a, b) => (a.order < b.order ? -1 : 1))
    .map(({ part }) => part);
}

async function expectAsListed(api, traces) {
  expect(await api.all("/api/v1/traces?limit=500")).toHaveLength(traces.length);
  for (const expected of traces) {
    const path = `/api/v1/traces/${expected.traceId}`;
    const { trace, spans } = (await api.get(`${path}/outline`)).body;
    const { candidateSpans = 0, ...llm } = expected.llm ?? { calls: 0 };
    const { spanCount, errorCount, rootName } = expected;
    expect(trace).toMatchObject({ spanCount, errorCount, llm, ...(rootName && { name: rootName }) });
    expect(Math.abs(trace.durationMs - expected.durationMs)).toBeLessThanOrEqual(0.001);
    expect(spans).toHaveLength(spanCount);
    expect(spans.filter(({ isModelCall }) => isModelCall)).toHaveLength(candidateSpans);
    expect(layOutSpans(spans).filter(({ detached }) => detached)).toHaveLength(expected.orphanCount ?? 0);
    expect(spans.filter(({ flag }) => flag === "unfinished")).toHaveLength(expected.openCount ?? 0);
    if ("stepCount" in expected) {
      const { steps } = (await api.get(`${path}/steps`)).body;
      expect(steps.map(({ breach }) => breach)).toEqual(Array(expected.stepCount).fill(null));
    }
    if ("noDurationCount" in expected) {
      expect(spans.filter(({ durationMs }) => durationMs === null)).toHaveLength(expected.noDurationCount);
    }
  }
}

describe.runIf(hasSharedData)("public samples", () => {
  const samples = expectations("traces", "files");

  test.each(samples)("%s, as it is", async (file, { traces, spanCount }) => {
    const api = await newProject();
    const clean = { rejectedCount: 0, warnings: [] };
    expect(isTraceFile(head(sharedPath(`traces/${file}`)))).toBe(true);
    const send = async () => (await api.post(IMPORT, sharedText(`traces/${file}`))).body;
    expect(await send()).toMatchObject({ ...clean, accepted: spanCount, duplicates: 0 });
    const first = await api.all("/api/v1/traces?limit=500");
    expect(await send()).toMatchObject({ ...clean, accepted: 0, duplicates: spanCount });
    expect(await api.all("/api/v1/traces?limit=500")).toEqual(first);
    await expectAsListed(api, traces);
  });

  test.each(samples)("%s, shuffled and sent twice", async (file, { traces }) => {
    const api = await newProject();
    const parts = shuffledTwice(file);
    const size = Math.ceil(parts.length / 24);
    const next = () => parts.splice(0, size);
    const sender = async () => {
      for (let batch = next(); batch.length > 0; batch = next()) {
        const { status, body } = await api.post(file.startsWith("zipkin/") ? "/api/v2/spans" : IMPORT, batch);
        expect([status, body.rejected]).toEqual([file.startsWith("zipkin/") ? 202 : 200, []]);
      }
    };
    await Promise.all([sender(), sender(), sender()]);
    await expectAsListed(api, traces);
  });

  test.each(samples.filter(([file]) => file.includes("llm-")))(
    "%s has a conversation to read",
    async (file, { traces }) => {
      const api = await newProject();
      await api.post(IMPORT, sharedText(`traces/${file}`));
      const calls = (await api.all(`/api/v1/traces/${traces[0].traceId}/spans?limit=500`)).map(
        readModelDetails,
      );
      const complete = calls.filter(
        (call) => call?.input.some(({ role }) => role === "user") && call.output.length > 0,
      );
      expect(complete.length).toBeGreaterThanOrEqual(traces[0].llm.calls);
    },
  );

  test("no sample of signals is taken for a trace", () => {
    const files = readdirSync(sharedPath("signals"), { recursive: true, withFileTypes: true }).filter(
      (entry) => entry.isFile(),
    );
    expect(files.length).toBeGreaterThan(0);
    expect(files.filter(({ parentPath, name }) => isTraceFile(head(join(parentPath, name))))).toEqual([]);
  });
});
