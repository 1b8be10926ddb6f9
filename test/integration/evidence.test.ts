import { describe, expect, test } from "vitest";
import { getStory } from "@/lib/evidence/get-story";
import { findSealedOriginals } from "@/lib/evidence/signal-links";
import { createEnvelope, generateEnvelopeKey, envelopeHash } from "@/lib/formats/envelope/create";
import { verifyRecord } from "@/lib/formats/verification/verify";
import { auditProject } from "@/lib/log/audit-project";
import { execution, observation, otlp, span, spanId, ticket, TRACE_ID } from "../support/builders";
import { chatSpan, tellStory, traceparent } from "../support/evidence";
import { startApi } from "../support/server";

const { newProject, anonymous, sql } = await startApi();
const trusted = [(await anonymous.get("/.well-known/attestary.json")).body];
const EVIDENCE = `/api/v1/traces/${TRACE_ID}/evidence`;
const verify = (pack, keys = trusted) => verifyRecord(JSON.stringify(pack), { trusted: keys });
const usesOf = async (client, reference) =>
  client.get(`/api/v1/signals/uses?${new URLSearchParams(reference)}`);

describe("a pack", async () => {
  const project = await newProject();
  const { reading, report, fromSpan, withSignal } = await tellStory(project);
  const { body: pack, text } = await project.post(EVIDENCE);

  test("holds the trace, its records, their signals and the sign-offs, in a logged ML-DSA-87 envelope", () => {
    const { spans, records, signals, reviews } = pack.payload;
    expect({
      algorithm: pack._signature.algorithm,
      entry: atob(pack.logProof.entry).split(" ").slice(0, 2),
      spans: spans.map((one) => one.spanId),
      records: records.map(({ cer }) => cer.certificateHash),
      signals: signals.map(({ content }) => content.id),
      parents: reviews.map(({ meta }) => meta.parentId),
    }).toEqual({
      algorithm: "ml-dsa-87",
      entry: ["pack", envelopeHash(pack)],
      spans: [spanId(1), spanId(2)],
      records: [fromSpan, withSignal],
      signals: [report.id, reading.id],
      parents: [undefined, envelopeHash(reviews[0])],
    });
  });

  test("is verified with the server's keys, and only intact without them or when another key signs it", () => {
    const resigned = {
      ...createEnvelope(pack.payload, pack.meta, generateEnvelopeKey()),
      logProof: pack.logProof,
    };
    expect(
      [verify(pack), verify(pack, []), verify(resigned)].map(({ verdict, kind }) => [verdict, kind]),
    ).toEqual([
      ["verified", "pack"],
      ["intact", "pack"],
      ["failed", "pack"],
    ]);
  });

  test("is still verified when it has been saved again in another way", () => {
    const pretty = `\ufeff${JSON.stringify(pack, null, 2).replaceAll("\n", "\r\n")}\r\n`;
    const reversed = JSON.stringify(pack, (_name, value) =>
      value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value,
    );
    const files = [reversed, pretty].map((copy) => Buffer.from(copy));
    files.push(Buffer.from(pretty, "utf16le"), Buffer.from(pretty, "utf16le").swap16());
    expect(files.map((file) => verifyRecord(file, { trusted }).verdict)).toEqual(files.map(() => "verified"));
  });

  test("fails when any one value in it is edited, and the report names the part", () => {
    const leaves = (value, path) =>
      value && typeof value === "object"
        ? Object.entries(value).flatMap(([key, member]) => leaves(member, [...path, key]))
        : [path];
    const paths = leaves(pack, []).filter(
      (path) => !["_signature.keyId", "_signature.timestamp"].includes(path.join(".")),
    );
    expect(paths.length).toBeGreaterThan(200);
    for (const path of paths) {
      const copy = JSON.parse(text);
      const holder = path.slice(0, -1).reduce((value, key) => value[key], copy);
      const old = holder[path.at(-1)];
      holder[path.at(-1)] =
        typeof old === "string" ? (old[0] === "A" ? "B" : "A") + old.slice(1) : Number(old) + 1;
      const { verdict, summary } = verify(copy);
      const isPart = path[0] === "payload" && ["spans", "records", "signals", "reviews"].includes(path[1]);
      const named = isPart
        ? `(${path.slice(0, 3).join(".")})`
        : path[0] === "logProof"
          ? "pack's log proof"
          : "";
      expect([path.join("."), verdict, summary]).toEqual([
        path.join("."),
        "failed",
        expect.stringContaining(named),
      ]);
    }
  });

  test("fails when a part or its proof is taken out", () => {
    const without = (list) => ({
      ...pack,
      payload: { ...pack.payload, [list]: pack.payload[list].slice(1) },
    });
    expect(
      [without("spans"), without("reviews"), { ...pack, logProof: undefined }].map(
        (copy) => verify(copy).summary,
      ),
    ).toEqual([
      expect.stringMatching(/^Spans were added or removed/),
      expect.stringMatching(/^Sign-offs were added or removed/),
      expect.stringMatching(/^The pack's log proof is wrong/),
    ]);
  });

  test("and the story tells the same in order of time", async () => {
    const { moments } = await getStory(project.context, TRACE_ID);
    expect(moments.map(({ kind }) => kind).join(" ")).toBe(
      "signal signal span record span record review review",
    );
    expect(moments.slice(0, 2).map(({ isSealed, reference }) => [isSealed, reference.id])).toEqual([
      [false, report.id],
      [true, reading.id],
    ]);
  });
});

test("a pack takes text that RFC 8785 cannot write", async () => {
  const project = await newProject();
  await project.post(
    "/v1/traces",
    otlp([chatSpan(1, {}, { "gen_ai.system_instructions": "half \ud83d and \0" })]),
  );
  await project.post(`/api/v1/traces/${TRACE_ID}/certify`);
  const { body } = await project.post(EVIDENCE);
  expect([verify(body).verdict, JSON.parse(body.payload.records[0]).cer.snapshot.prompt]).toEqual([
    "verified",
    "half \ud83d and \0",
  ]);
});

test("a pack leaves out what its maker may not see", async () => {
  const project = await newProject();
  const secret = observation(
    { classification: "RESTRICTED", subject: "MARKER" },
    { traceparent: traceparent() },
  );
  await project.post("/v1/traces", otlp([span(1)]));
  await project.post("/api/v1/signals", secret);
  const reference = { kind: "observation", source: secret.source, id: secret.id };
  await project.post("/v1/cer/ai/certify", execution({ traceId: TRACE_ID, storedSignals: [reference] }));
  const editor = await project.as("editor");
  const [ofAdmin, ofEditor] = [await project.post(EVIDENCE), await editor.post(EVIDENCE)];
  expect([
    ofAdmin.text.includes("MARKER"),
    ofEditor.text.includes("MARKER"),
    verify(ofEditor.body).verdict,
  ]).toEqual([true, false, "verified"]);
  expect((await usesOf(editor, reference)).status).toBe(404);
});

test("a signal of each kind leads to its trace and its records, and a record back to it", async () => {
  const project = await newProject();
  const [reading, report] = [
    observation({}, { traceparent: traceparent(2) }),
    ticket({ metadata: { traceparent: traceparent(3) } }),
  ];
  const approval = {
    type: "approval",
    source: "desk",
    timestamp: "2026-03-01T13:00:00Z",
    payload: { traceparent: traceparent(4) },
  };
  const otherTrace = `00-${"b".repeat(32)}-${spanId(1)}-01`;
  await project.post("/api/v1/signals", [reading, report, approval, observation()], {
    traceparent: otherTrace,
  });
  await project.post("/api/v1/signals", observation(), { traceparent: traceparent().replace("00", "ff") });
  await project.post("/v1/traces", otlp([span(1)]));

  const { items } = (await project.get(`/api/v1/traces/${TRACE_ID}/signals`)).body;
  expect(items.map((item) => [item.kind, item.spanId]).sort()).toEqual([
    ["context", spanId(4)],
    ["observation", spanId(2)],
    ["operational", spanId(3)],
  ]);
  const storedSignals = items.map(({ reference }) => reference);
  const { certificateHash } = (await project.post("/v1/cer/ai/certify", execution({ storedSignals }))).body;
  await project.post("/v1/cer/ai/certify", execution());
  for (const reference of storedSignals) {
    expect((await usesOf(project, reference)).body).toMatchObject({
      records: [{ certificateHash }],
      traces: [{ traceId: TRACE_ID }],
    });
  }
  const { cer } = (await project.get(`/api/v1/records/${certificateHash}`)).body;
  const originals = await findSealedOriginals(project.context, [
    ...cer.context.signals,
    "stray",
    { type: "other" },
  ]);
  expect(originals.map((found) => found?.reference ?? null)).toEqual([...storedSignals, null, null]);
});

describe("sign-offs", () => {
  test("made at once form one chain, a retry adds none, and a rejection needs its reason", async () => {
    const project = await newProject();
    const { withSignal } = await tellStory(project);
    const path = `/api/v1/records/${withSignal}/reviews`;
    await Promise.all(
      [1, 2, 3, 4].map((n) => project.post(path, { decision: "comment", comment: `Point ${n}` })),
    );
    await Promise.all([1, 2].map(() => project.post(path, { decision: "approve" })));
    const { items } = (await project.get(path)).body;
    expect(items.map(({ fault }) => fault)).toEqual([null, null, null, null, null]);
    expect(items[4]).toMatchObject({
      decision: "approve",
      reviewer: { kind: "key", name: "admin" },
      notice: expect.stringContaining("reviewer's behalf"),
    });
    expect((await project.post(path, { decision: "reject" })).body.details).toEqual([
      { field: "comment", reason: "is required, unless you approve" },
    ]);
  });

  test("edited or deleted in the database are named by the audit and the list, and get into no pack", async () => {
    const project = await newProject();
    const { fromSpan } = await tellStory(project);
    const { id } = project.context.project;
    const kinds = async () => (await auditProject(project.context)).findings.map(({ kind }) => kind);
    expect(await kinds()).toEqual([]);
    await sql`update reviews set envelope_text = replace(envelope_text, 'within', 'against') where project_id = ${id}`;
    expect(await kinds()).toEqual(["edited"]);
    expect((await project.get(`/api/v1/records/${fromSpan}/reviews`)).body.items[0].fault).toMatch(
      "signature does not match",
    );
    expect((await project.post(EVIDENCE)).status).toBe(409);
    await sql`delete from reviews where project_id = ${id} and position = 1`;
    expect(await kinds()).toEqual(["edited", "deleted"]);
  });
});
