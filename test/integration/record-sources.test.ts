import { describe, expect, test } from "vitest";
import { auditProject } from "@/lib/log/audit-project";
import { getOverview } from "@/lib/overview/get-overview";
import { examineStoredRecord } from "@/lib/records/get-record";
import { execution, observation, sealed, ticket } from "../support/builders";
import { newNode } from "../support/node";
import { startApi } from "../support/server";
import { expectations, hasSharedData, sharedText } from "../support/shared-data";

const { newProject, anonymous } = await startApi();
const IMPORT = "/api/v1/records/import";

describe("another node's records", () => {
  test("are taken in only while it is trusted, keep their text and receipt, and are logged", async () => {
    const [api, other] = [await newProject(), newNode()];
    const { cer, ...signatures } = other.attest(sealed());
    const bundleText = JSON.stringify(cer, null, 3);
    const file = `{ "cer" : ${bundleText}, ${JSON.stringify(signatures).slice(1)}`;
    expect(await api.post(IMPORT, file)).toMatchObject({
      status: 422,
      body: { rejected: [{ reason: expect.stringContaining("trusts") }] },
    });

    await api.post("/api/v1/trusted-nodes", other.keyDocument);
    const forged = { ...other.attest(sealed()), signature: signatures.signature };
    expect((await api.post(IMPORT, `[${file}, ${JSON.stringify(forged)}, ${file}]`)).body).toMatchObject({
      accepted: 1,
      duplicates: 1,
      rejected: [{ index: 1 }],
    });
    expect((await api.get(`/api/v1/records/${cer.certificateHash}`)).text).toContain(bundleText);
    const verdict = async () => (await examineStoredRecord(api.context, cer.certificateHash)).verification;
    expect(await verdict()).toMatchObject({ verdict: "verified", signer: { name: other.signer.nodeId } });
    expect(await auditProject(api.context)).toMatchObject({ records: 1, findings: [] });

    await api.send("DELETE", `/api/v1/trusted-nodes/${other.signer.nodeId}`);
    expect((await verdict()).verdict).toBe("intact");
  });

  test("nobody can add a key in this server's own name, or a document without a usable key", async () => {
    const api = await newProject();
    const { nodeId } = api.context.node.keyDocument;
    expect(
      (await api.post("/api/v1/trusted-nodes", { ...newNode().keyDocument, nodeId })).body.details,
    ).toMatchObject([{ field: "nodeId" }]);
    expect(
      (await api.post("/api/v1/trusted-nodes", { nodeId: "n", keys: [{ kid: "k", publicKey: "AAAA" }] })).body
        .details,
    ).toMatchObject([{ field: "keys" }]);
  });

  test.runIf(hasSharedData)("those that the vendor's production node signed come in and verify", async () => {
    const api = await newProject();
    await api.post("/api/v1/trusted-nodes", sharedText("cer/upstream/node-keys.json"));
    const files = ["signed-governed-step-1", "signed-governed-step-2", "attest-exchange"].map((name) =>
      sharedText(`cer/upstream/${name}.json`),
    );
    expect((await api.post(IMPORT, `[${files.join(",")}]`)).body).toMatchObject({
      accepted: 3,
      rejectedCount: 0,
    });
    expect(await auditProject(api.context)).toMatchObject({ records: 3, findings: [] });
  });
});

describe("stored signals", () => {
  async function projectWithSignals() {
    const api = await newProject();
    const [reading, report] = [
      observation({ classification: "CONFIDENTIAL", context_text: "PLANTED" }),
      ticket(),
    ];
    await api.post("/api/v1/signals", [reading, report]);
    const storedSignals = [
      { kind: "observation", source: reading.source, id: reading.id },
      { kind: "operational", id: report.id },
    ];
    return {
      api,
      reading,
      report,
      request: execution({ storedSignals, signals: [{ type: "typed", source: "form" }] }),
    };
  }

  test("are copied in whole and in order, and the record takes their classification", async () => {
    const { api, reading, report, request } = await projectWithSignals();
    const { body } = await api.post("/v1/cer/ai/certify", request);
    expect(body.cer.context.signals).toMatchObject([
      { step: 0, type: "observation", timestamp: reading.data.timestamp, payload: reading.data },
      { step: 1, type: "support_ticket", payload: report },
      { step: 2, type: "typed" },
    ]);

    const viewer = await api.as("viewer");
    for (const path of ["/api/v1/records/HASH", "/api/v1/records/HASH/proof", "/api/proofs/HASH"]) {
      expect((await viewer.get(path.replace("HASH", body.certificateHash))).status).toBe(404);
    }
    expect([
      await viewer.all("/api/v1/records?q=refund"),
      (await viewer.get("/api/proofs")).body.proofs,
    ]).toEqual([[], []]);
    expect((await getOverview({ ...api.context, actor: { role: "viewer" } })).records.total).toBe(0);
    expect(await (await api.as("editor")).all("/api/v1/records")).toMatchObject([
      { classification: "CONFIDENTIAL" },
    ]);
  });

  test("a context collection is copied in the order of its steps", async () => {
    const api = await newProject();
    await api.post("/api/v1/signals", {
      signals: [
        { type: "deploy", source: "ci", step: 9 },
        { type: "build", source: "ci", step: 2 },
      ],
    });
    const [{ id }] = await api.all("/api/v1/context-collections");
    const { body } = await api.post(
      "/v1/cer/ai/certify",
      execution({ storedSignals: [{ kind: "context", id }] }),
    );
    expect(body.cer.context.signals).toMatchObject([
      { type: "build", step: 0 },
      { type: "deploy", step: 1 },
    ]);
  });

  test("cannot be read by sealing them", async () => {
    const { api, request } = await projectWithSignals();
    expect((await (await api.as("ingest")).post("/v1/cer/ai/create", request)).status).toBe(403);
    await api.post("/api/v1/signals", observation({ classification: "RESTRICTED" }));
    const refused = await (await api.as("editor")).post("/v1/cer/ai/create", request);
    expect([refused.status, refused.body.message]).toEqual([
      400,
      "storedSignals.0 names no stored signal that you may see",
    ]);
  });
});

test("create seals without signing or storing", async () => {
  const api = await newProject();
  const { body } = await api.post("/v1/cer/ai/create", execution());
  expect((await anonymous.post("/v1/cer/verify", body)).body).toMatchObject({
    verdict: "intact",
    detailed: { status: "VERIFIED" },
    aief: { result: "PASS" },
  });
  expect((await api.get("/api/v1/log")).body.size).toBe(0);
});

test("search takes its words as text, and filters combine", async () => {
  const api = await newProject();
  const wanted = sealed({ model: "large", input: [{ role: "user", content: "Größe is 100% wrong" }] });
  for (const bundle of [wanted, sealed({ model: "small", output: "100 wrong" })])
    await api.post("/api/attest", bundle);
  const count = async (query: string) => (await api.all(`/api/v1/records?${query}`)).length;
  const queries = [
    "q=WRONG",
    "q=größe+100%25",
    "q=%25",
    "q=_",
    "q=%00",
    `q=${wanted.certificateHash.slice(7, 20)}`,
    "q=wrong&model=small",
    "published=true",
    "to=2020-01-01T00:00:00Z",
  ];
  expect(await Promise.all(queries.map(count))).toEqual([2, 1, 1, 0, 0, 1, 1, 0, 0]);
});

describe.runIf(hasSharedData)("public samples", () => {
  const bundles = expectations("cer", "files").filter(
    ([file, { kind }]) => kind === "bundle" && !file.includes("redacted-reseal"),
  );
  test.each(bundles)(
    "%s is signed only if it is sound, and then comes back from Postgres verified",
    async (file, { ok, hazard }) => {
      const api = await newProject();
      const { status, body } = await api.post("/api/attest", sharedText(`cer/${file}`));
      expect(status).toBe(ok && hazard !== "duplicate-key" ? 200 : 400);
      if (status !== 200) return;
      const stored = await api.get(`/api/v1/records/${body.certificateHash}`);
      expect((await anonymous.post("/v1/cer/verify", stored.text)).body.verdict).toBe("verified");
      expect((await auditProject(api.context)).findings).toEqual([]);
    },
  );
});
