import { expect, test } from "vitest";
import { inTurns } from "@/lib/core/turns";
import { auditProject } from "@/lib/log/audit-project";
import { attestRecord } from "@/lib/records/attest-record";
import { otlp, sealed, span, spanId, TRACE_ID } from "../support/builders";
import { isCitus, startApi } from "../support/server";

const { newProject, context, sql } = await startApi();

/** In one turn of the event loop, so that they make one group. */
async function attestTogether(api, bundles) {
  const settled = await Promise.allSettled(
    bundles.map((one) => attestRecord(api.context, JSON.stringify(one))),
  );
  return settled.map(({ value, reason }) => value?.attestation.signature ?? reason.code);
}

test("nobody is given the outcome of a run that began before they asked", async () => {
  const runs = [];
  const ask = inTurns(
    (items) => new Promise((resolve, reject) => runs.push({ items, resolve, reject })),
    () => 0.5,
  );
  const first = ask(context.db, "key", 1).catch(() => "failed");
  await expect.poll(() => runs.length).toBe(1);
  const later = [2, 3, 4].map((item) => ask(context.db, "key", item));
  runs[0].reject(new Error());
  for (const turn of [1, 2]) {
    await expect.poll(() => runs.length).toBe(turn + 1);
    runs[turn].resolve(turn);
  }
  expect(await Promise.all([first, ...later])).toEqual(["failed", 1, 1, 2]);
  expect(runs.map(({ items }) => items)).toEqual([[1], [2, 3], [4]]);
});

test("records that come together share a commit, in which a repeat and a conflict get their own answers", async () => {
  const api = await newProject();
  const [one, other] = [sealed({ executionId: "one" }), sealed({ input: "\x1e", output: "a\x1fb\\" })];
  const answers = await attestTogether(api, [one, sealed({ executionId: "one", output: "No." }), other, one]);
  expect(answers).toEqual([
    answers[3],
    "EXECUTION_MUTATION_DETECTED",
    expect.stringMatching(/^.{86}$/),
    answers[0],
  ]);
  const commits =
    await sql`select distinct xmin::text from records where project_id = ${api.context.project.id}`;
  expect(commits).toHaveLength(1);
  expect(await auditProject(api.context)).toMatchObject({ ok: true, records: 2 });
});

test("a record that fails its transaction does not fail its group", async () => {
  const api = await newProject();
  const [erased, deleted] = [sealed(), sealed()];
  await attestTogether(api, [erased, deleted]);
  await api.post("/api/v1/erasures", { kind: "record", id: erased.certificateHash, reason: "Asked" });
  await sql`delete from records where certificate_hash = ${deleted.certificateHash}`;

  const good = [sealed(), sealed()];
  const answers = await attestTogether(api, [erased, deleted, ...good]);
  expect(answers.slice(0, 2)).toEqual(["ERASED", "LOG_BROKEN"]);
  for (const [position, { certificateHash }] of good.entries()) {
    const { body } = await api.get(`/api/v1/records/${certificateHash}`);
    expect(body).toMatchObject({ signature: answers[2 + position], logProof: {} });
  }
});

test("spans keep every character, and one that differs only in a column is a conflict", async () => {
  const api = await newProject();
  const name = "a\tb\r\n\\N\\.\x1f";
  const first = span(1, { name, attributes: { [name]: name } });
  expect((await api.post("/v1/traces", otlp([first]))).body).toEqual({});
  expect((await api.get(`/api/v1/traces/${TRACE_ID}/spans`)).body.items).toMatchObject([
    { name, attributes: { [name]: name } },
  ]);
  expect((await api.get(`/api/v1/traces/${TRACE_ID}`)).body.name).toBe(name);

  const edits = [{}, { parentSpanId: spanId(2) }, { startTimeUnixNano: "1" }, { endTimeUnixNano: "0" }];
  const { body } = await api.post("/v1/traces", otlp(edits.map((edit) => ({ ...first, ...edit }))));
  expect(body.partialSuccess.rejectedSpans).toBe("3");
});

test("a connection lost while spans are being copied is an outage, and the retry stores them", async () => {
  const api = await newProject();
  const request = otlp([span(1), span(2)]);
  const answer = await sql.begin(async (tx) => {
    await tx`
      insert into spans (project_id, trace_id, span_id, origin_key, is_error, is_model_call, name, service, span_text)
      values (${api.context.project.id}, ${TRACE_ID}, ${spanId(2)}, gen_random_uuid(), false, false, '', '', '{}')`;
    const sent = api.post("/v1/traces", request);
    // A coordinator waits for the worker, where the lock is.
    const waitsFor = isCitus ? "Extension" : "Lock";
    const endCopy = () => sql`
      select pg_terminate_backend(pid) from pg_stat_activity
      where datname = current_database() and query like 'copy spans%' and wait_event_type = ${waitsFor}`;
    await expect.poll(endCopy, { timeout: 20_000 }).toHaveLength(1);
    await tx`delete from spans where project_id = ${api.context.project.id}`;
    return sent;
  });
  expect(answer.status).toBe(503);
  expect((await api.post("/v1/traces", request)).status).toBe(200);
  expect((await api.get(`/api/v1/traces/${TRACE_ID}`)).body.spanCount).toBe(2);
});
