import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { certifyQuietTraces } from "@/lib/evidence/auto-certify";
import { verifyRun } from "@/lib/formats/cer/run";
import { verifyRecord } from "@/lib/formats/verification/verify";
import { otlp, span, spanId, TRACE_ID } from "../support/builders";
import { chatSpan } from "../support/evidence";
import { startApi } from "../support/server";
import { expectations, hasSharedData, sharedPath } from "../support/shared-data";

const { newProject, anonymous, sql, context } = await startApi({ ATTESTARY_MAX_ITEM_BYTES: "400000" });
const trusted = [(await anonymous.get("/.well-known/attestary.json")).body];
const CERTIFY = `/api/v1/traces/${TRACE_ID}/certify`;

async function bundlesOf(project, hashes) {
  const packages = [];
  for (const hash of hashes) packages.push(await project.get(`/api/v1/records/${hash}`));
  expect(packages.map(({ text }) => verifyRecord(text, { trusted }).verdict)).toEqual(
    hashes.map(() => "verified"),
  );
  return packages.map(({ body }) => body.cer);
}

describe.runIf(hasSharedData)("a public sample gives one verified record for each call", () => {
  const samples = expectations("traces", "files").filter(([, { traces }]) => traces.some(({ llm }) => llm));
  test.each(samples)("%s", async (name, { traces }) => {
    const project = await newProject();
    await project.post("/api/v1/import", readFileSync(sharedPath(`traces/${name}`)));
    for (const { traceId, llm } of traces.filter((trace) => trace.llm)) {
      const { records } = (await project.post(`/api/v1/traces/${traceId}/certify`)).body;
      expect([records.length, (await project.all(`/api/v1/records?traceId=${traceId}`)).length]).toEqual([
        llm.calls,
        llm.calls,
      ]);
      expect(verifyRun(await bundlesOf(project, records)).errors).toEqual([]);
    }
  });
});

test("only the innermost call is sealed, with its ids, and what its span lacks is listed", async () => {
  const project = await newProject();
  const bare = { "gen_ai.operation.name": "chat" };
  await project.post(
    "/v1/traces",
    otlp([
      span(1, { attributes: bare }),
      span(2, { parent: 1, from: 5, attributes: bare }),
      chatSpan(3, { parent: 1, from: 1 }),
    ]),
  );
  const [first, second, ...rest] = await bundlesOf(project, (await project.post(CERTIFY)).body.records);
  expect(rest).toEqual([]);
  expect(first.snapshot).toMatchObject({
    traceId: TRACE_ID,
    spanId: spanId(3),
    stepIndex: 0,
    timestamp: "2026-03-01T12:00:00.001Z",
    provider: "example-ai",
    model: "helper",
    prompt: "Be brief.",
    parameters: { temperature: 1, maxTokens: 100 },
    output: [{ role: "assistant", parts: [{ type: "text", content: "Yes, in full." }] }],
  });
  expect(first.snapshot).not.toHaveProperty("unreported");
  expect(second.snapshot).toMatchObject({
    spanId: spanId(2),
    prevStepHash: first.certificateHash,
    unreported: [
      "provider",
      "model",
      "prompt",
      "input",
      "output",
      "parameters.temperature",
      "parameters.maxTokens",
    ],
  });
});

test("a record says which tools were offered, and which call each result answers", async () => {
  const project = await newProject();
  const attributes = {
    "gen_ai.request.model": "helper",
    "gen_ai.request.top_k": 40,
    "gen_ai.request.user": "someone",
    "gen_ai.response.id": "answer-1",
    "gen_ai.usage.input_tokens": 9,
    "gen_ai.usage.cache_read_input_tokens": 4,
    "llm.request.functions.0.name": "find",
    "gen_ai.prompt.0.role": "assistant",
    "gen_ai.prompt.0.tool_calls.0.id": "call-1",
    "gen_ai.prompt.0.tool_calls.0.name": "find",
    "gen_ai.prompt.1.role": "tool",
    "gen_ai.prompt.1.tool_call_id": "call-1",
    "gen_ai.prompt.1.content": "Found",
    metadata: '{"ls_provider": "example-ai"}',
  };
  await project.post("/v1/traces", otlp([span(1, { attributes })]));
  const [{ snapshot }] = await bundlesOf(project, (await project.post(CERTIFY)).body.records);
  expect(snapshot).toMatchObject({
    provider: "example-ai",
    responseId: "answer-1",
    toolsOffered: ["find"],
    usage: { inputTokens: 9, cachedTokens: 4 },
    input: [{ parts: [{ type: "tool_call", id: "call-1" }] }, { role: "tool", tool_call_id: "call-1" }],
  });
  expect(snapshot.settings).toEqual({ top_k: 40 });
});

test("certifying twice, or at once, adds nothing, and a late call joins the end of the run", async () => {
  const project = await newProject();
  await project.post(
    "/v1/traces",
    otlp(Array.from({ length: 60 }, (_, n) => chatSpan(n + 2, { from: n + 5, to: 99 }))),
  );
  const answers = await Promise.all([1, 2, 3].map(() => project.post(CERTIFY)));
  const { records } = answers[0].body;
  expect([records.length, ...answers.map(({ body }) => body.records)]).toEqual([
    60,
    records,
    records,
    records,
  ]);

  await project.post("/v1/traces", otlp([chatSpan(1)]));
  const grown = (await project.post(CERTIFY)).body.records;
  expect([grown.length, grown.slice(0, 60)]).toEqual([61, records]);
  expect(verifyRun(await bundlesOf(project, grown)).errors).toEqual([]);
});

describe("automatic certification", () => {
  const age = ({ context: { project } }, seconds) =>
    sql.begin(async (tx) => {
      // By way of UTC, because Citus updates only with functions that do not depend on the session's zone.
      const earlier = (column) =>
        tx`${tx(column)} = timezone('UTC', timezone('UTC', ${tx(column)}) - make_interval(secs => ${seconds}))`;
      await tx`update traces set ${earlier("last_received_at")}, ${earlier("certified_as_of")} where project_id = ${project.id}`;
      await tx`update auto_certification set ${earlier("enabled_at")} where project_id = ${project.id}`;
    });
  const countAfterRound = async (project) => {
    await certifyQuietTraces(context);
    return (await project.all("/api/v1/records")).length;
  };

  test("waits for quiet, leaves earlier traces alone, and comes back for late spans", async () => {
    const project = await newProject();
    await project.post("/v1/traces", otlp([chatSpan(1, { traceId: "a".repeat(32) })]));
    await age(project, 1);
    await project.post("/api/v1/auto-certification", { enabled: true, quietSeconds: 3600 });
    await project.post("/v1/traces", otlp([chatSpan(1)]));
    expect(await countAfterRound(project)).toBe(0);
    await age(project, 3600);
    expect(await countAfterRound(project)).toBe(1);
    await project.post("/v1/traces", otlp([chatSpan(2)]));
    expect(await countAfterRound(project)).toBe(1);
    await age(project, 3600);
    expect(await countAfterRound(project)).toBe(2);
  });

  test("says why a trace cannot be certified, and goes on to the next", async () => {
    const project = await newProject();
    await project.post("/api/v1/auto-certification", { enabled: true, quietSeconds: 3600 });
    await project.post(
      "/v1/traces",
      otlp([chatSpan(1, {}, { "gen_ai.system_instructions": "x".repeat(300_000) })]),
    );
    await project.post("/v1/traces", otlp([chatSpan(1, { traceId: "a".repeat(32) })]));
    await age(project, 3600);
    expect(await countAfterRound(project)).toBe(1);
    const [{ certify_fault }] =
      await sql`select certify_fault from traces where project_id = ${project.context.project.id} and trace_id = ${TRACE_ID}`;
    expect(certify_fault).toMatch(`span ${spanId(1)} cannot be certified. The record is larger than`);
  });
});
