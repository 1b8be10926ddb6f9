import { expect, test } from "vitest";
import { listErasedSteps } from "@/lib/evidence/erased-steps";
import { getStory } from "@/lib/evidence/get-story";
import { getTraceEvidence } from "@/lib/evidence/get-trace-evidence";
import { examineRecord } from "@/lib/formats/verification/verify";
import { auditProject } from "@/lib/log/audit-project";
import { execution, observation, otlp, span, TRACE_ID } from "../support/builders";
import { chatSpan, tellStory, traceparent } from "../support/evidence";
import { startApi } from "../support/server";

const { newProject, anonymous, sql } = await startApi();
const trusted = [(await anonymous.get("/.well-known/attestary.json")).body];
const [CERTIFY, EVIDENCE] = ["certify", "evidence"].map((act) => `/api/v1/traces/${TRACE_ID}/${act}`);
const erase = (project, kind, id) => project.post("/api/v1/erasures", { kind, id, reason: "Asked for" });

test.each([1, 2])(
  "a run of %i whose last record was erased goes on from it, and does not make it again",
  async (length) => {
    const project = await newProject();
    await project.post("/v1/traces", otlp([1, 2].slice(0, length).map((id) => chatSpan(id, { from: id }))));
    const kept = (await project.post(CERTIFY)).body.records;
    const erased = kept.pop();
    await erase(project, "record", erased);
    expect((await project.post(CERTIFY)).body.records).toEqual(kept);

    await project.post("/v1/traces", otlp([chatSpan(3)]));
    expect(await getTraceEvidence(project.context, TRACE_ID)).toMatchObject({
      uncertified: 1,
      erased: [erased],
    });
    const { records } = (await project.post(CERTIFY)).body;
    expect(records.slice(0, -1)).toEqual(kept);
    expect((await project.get(`/api/v1/records/${records.at(-1)}`)).body.cer.snapshot).toMatchObject({
      stepIndex: length,
      prevStepHash: erased,
    });
    expect(await listErasedSteps(project.context, `trace:${TRACE_ID}`)).toMatchObject([
      { certificateHash: erased, stepIndex: length - 1 },
    ]);
  },
);

test("an erased record is only a proof in the pack and a mark in the story, and takes no sign-off", async () => {
  const project = await newProject();
  const { fromSpan, withSignal } = await tellStory(project);
  await erase(project, "record", fromSpan);

  const { text } = await project.post(EVIDENCE);
  const { verification, pack } = examineRecord(text, { trusted });
  expect([verification.verdict, pack.reviews]).toEqual(["verified", []]);
  expect(
    pack.records.map(({ verification: one }) => [one.certificateHash, one.kind === "proof", one.verdict]),
  ).toEqual([
    [withSignal, false, "verified"],
    [fromSpan, true, "verified"],
  ]);
  const { moments } = await getStory(project.context, TRACE_ID);
  expect(moments.at(-1)).toMatchObject({ kind: "erased", certificateHash: fromSpan });
  expect(JSON.stringify(moments)).not.toMatch(/Yes, in full|within policy/);
  const reviews = `/api/v1/records/${fromSpan}/reviews`;
  const answers = [await project.get(reviews), await project.post(reviews, { decision: "approve" })];
  expect(answers.map(({ status }) => status)).toEqual([410, 410]);

  await sql`update erased_records set step_index = 5 where project_id = ${project.context.project.id}`;
  expect((await project.post(EVIDENCE)).status).toBe(409);
  expect((await auditProject(project.context)).findings.map(({ kind }) => kind)).toEqual(["deleted"]);
});

test("personal data is masked in packs and the story, and a record that seals it is packed only on a reveal", async () => {
  const project = await newProject();
  const reading = observation({ pii: true, subject: "MARKER" }, { traceparent: traceparent() });
  await project.post("/v1/traces", otlp([span(1)]));
  await project.post("/api/v1/signals", reading);
  const masked = (await project.post(EVIDENCE)).text;
  expect([masked.includes("[masked]"), masked.includes("MARKER")]).toEqual([true, false]);

  const signals = [{ type: "observation", source: "desk", payload: reading.data }];
  const { certificateHash } = (
    await project.post("/v1/cer/ai/certify", execution({ traceId: TRACE_ID, signals }))
  ).body;
  expect(
    (await project.post(`/api/v1/records/${certificateHash}/reviews`, { decision: "approve" })).body,
  ).toHaveProperty("hash");
  for (const show of [getStory, getTraceEvidence])
    expect(JSON.stringify(await show(project.context, TRACE_ID))).not.toContain("MARKER");
  expect(await project.post(EVIDENCE)).toMatchObject({
    status: 403,
    text: expect.stringContaining(certificateHash),
  });
  const { text } = await project.post(`${EVIDENCE}?reveal=true`);
  expect([text.includes("MARKER"), examineRecord(text, { trusted }).verification.verdict]).toEqual([
    true,
    "verified",
  ]);
});
