import * as upstream from "@nexart/ai-execution";
import { describe, expect, test } from "vitest";
import { execution, sealed } from "@/test/support/builders";
import { newNode } from "@/test/support/node";
import { hasSharedData, sharedText } from "@/test/support/shared-data";
import { verifyRecord } from "../verification/verify";
import { contentHash } from "./canonical";
import { sealLangChainRun } from "./langchain";
import { createPackage, exportCer, importCer } from "./package";
import { createProjectBundle } from "./project-bundle";
import { exportRedacted, publicReseal, redactSnapshot } from "./redact";
import { summariseRun, verifyRun } from "./run";
import { createSnapshot, sealCer, toolCallEntry } from "./seal";

const verify = (value: unknown) => verifyRecord(JSON.stringify(value));

describe("runs", () => {
  const run = [];
  for (const stepIndex of [0, 1, 2, 3]) {
    run.push(
      sealCer(
        createSnapshot(execution(), { runId: "r", stepIndex, prevStepHash: run.at(-1)?.certificateHash }),
      ),
    );
  }
  const [a, b, c, d] = run;
  const replaced = sealCer({ ...b.snapshot, model: "other" });

  test("a whole run passes", () => {
    expect(verifyRun(run, summariseRun(run))).toEqual({ ok: true, errors: [] });
  });

  test.each([
    [[a, c, d], "Step 1 is missing"],
    [[c, d], "Steps 0 to 1 are missing"],
    [[a, c, b, d], "out of order"],
    [[a, replaced, c, d], "follows another record"],
  ])("a break is found (%#)", (steps, words) => {
    expect(verifyRun(steps).errors.join(" ")).toContain(words);
  });

  test("a cut-off end shows only against the summary", () => {
    expect([verifyRun([a, b]).ok, verifyRun([a, b], summariseRun(run)).ok]).toEqual([true, false]);
  });

  test.runIf(hasSharedData)("the public chain is whole", () => {
    expect(
      verifyRun([0, 1, 2].map((step) => JSON.parse(sharedText(`cer/generated/chain-step-${step}.json`)))).ok,
    ).toBe(true);
  });
});

describe("project bundles", () => {
  const details = { projectBundleId: "p", projectTitle: "Refunds", startedAt: "2026", completedAt: "2026" };
  const steps = [
    { stepId: "a", record: sealed() },
    { stepId: "b", parentStepIds: ["a"], record: sealed({}, { meta: {} }) },
  ];
  const project = createProjectBundle(details, steps);

  test("what the registry does not bind is listed as unprotected", () => {
    const padded = { ...project, embeddedBundles: { ...project.embeddedBundles, extra: sealed() } };
    expect(verify(padded)).toMatchObject({
      verdict: "intact",
      unprotected: ["embeddedBundles.extra", "embeddedBundles.b.meta"],
    });
  });

  test("a step swapped for another intact record fails", () => {
    const swapped = sealed({ executionId: steps[0].record.snapshot.executionId, output: "No." });
    expect(verify({ ...project, embeddedBundles: { ...project.embeddedBundles, a: swapped } })).toMatchObject(
      { verdict: "failed", code: "CERTIFICATE_HASH_MISMATCH" },
    );
  });

  test.each([[[]], [[steps[1]]], [[steps[0], { ...steps[0], stepId: "again" }]]])(
    "a malformed registry fails (%#)",
    (given) => {
      expect(verify(createProjectBundle(details, given))).toMatchObject({
        verdict: "failed",
        code: "SCHEMA_ERROR",
      });
    },
  );
});

describe("LangChain runs", () => {
  const run = { provider: "p", model: "m", input: "q", output: "a" };

  test("ids are hashed, and other metadata becomes tags outside the hash", () => {
    const bundle = sealLangChainRun({
      ...run,
      input: [1],
      output: null,
      metadata: { runId: "r", appId: 5, team: "a", retries: [1] },
    });
    expect(bundle.snapshot).toMatchObject({
      input: { items: [1] },
      output: "null",
      runId: "r",
      appId: null,
      parameters: { temperature: 0, maxTokens: 0, topP: null },
    });
    expect(bundle.meta).toEqual({ tags: ["team:a", "retries:[1]"] });
    expect(upstream.verifyCer(bundle).ok).toBe(true);
    expect(sealLangChainRun(run)).not.toHaveProperty("meta");
  });

  test.each([
    [{ metadata: { prompt: "meta" }, input: { messages: [{ content: "message" }] } }, "meta"],
    [{ input: { messages: [{ content: "message" }], prompt: "field" } }, "message"],
    [{ input: { prompt: "", text: "text" } }, "text"],
    [{ input: "itself" }, "itself"],
    [{ input: 5 }, "[LangChain run]"],
  ])("the prompt of %j is %s", (fields, prompt) => {
    expect(sealLangChainRun({ ...run, ...fields }).snapshot.prompt).toBe(prompt);
  });
});

describe("redaction", () => {
  const input = {
    messages: [
      { role: "user", content: "SECRET" },
      { role: "user", content: "SECRET" },
    ],
  };
  const original = sealed({ input, output: "SECRET" });

  test("before sealing, or as an export, it leaves a record that the vendor's SDK accepts", () => {
    const paths = ["input.messages.*.content", "output"];
    for (const copy of [sealCer(redactSnapshot(original.snapshot, paths)), exportRedacted(original, paths)]) {
      expect(JSON.stringify(copy)).not.toContain("SECRET");
      expect(copy.snapshot.input.messages[1]).toEqual({ role: "user", content: "[redacted]" });
      expect(upstream.verifyCer(copy).ok).toBe(true);
    }
    expect(verify(original).verdict).toBe("intact");
  });

  test("a mistyped path and an edited original are both refused", () => {
    expect(() => redactSnapshot(original.snapshot, ["input.mesages"])).toThrow("nothing to redact");
    expect(() => exportRedacted({ ...original, createdAt: "then" }, ["output"])).toThrow(
      "Only an intact record",
    );
  });

  test("a public reseal keeps the content hashes and nothing unlisted", () => {
    const rich = sealCer(
      { ...original.snapshot, custom: "SECRET" },
      { signals: ["SECRET"], meta: { note: "SECRET" } },
    );
    const copy = publicReseal(rich, "2026");
    expect(JSON.stringify(copy)).not.toContain("SECRET");
    expect(copy.snapshot.outputHash).toBe(contentHash("SECRET"));
    expect(verify(copy)).toMatchObject({
      verdict: "intact",
      ok: false,
      code: "CANONICALIZATION_ERROR",
      hidden: ["snapshot.prompt", "snapshot.input", "snapshot.output"],
      summary: expect.stringContaining("unproven"),
    });
  });
});

test("a declaration changes no hash, and a tool call does", () => {
  const snapshot = createSnapshot(execution());
  const hashOf = (extra, declare) =>
    sealCer({ ...snapshot, ...extra }, { createdAt: "2026", declare }).certificateHash;
  expect(hashOf({}, true)).toBe(hashOf({}, false));
  expect(verify(sealCer(snapshot, { declare: true })).unprotected).toEqual(["declaration"]);
  expect(hashOf({ toolCalls: [toolCallEntry({ toolId: "t", at: "2026", output: 1 })] }, false)).not.toBe(
    hashOf({}, false),
  );
});

test("a package survives export and import, and one with a bad signature does not", () => {
  const node = newNode();
  const { cer, ...reply } = node.attest(sealed());
  const text = exportCer(createPackage(cer, { ...reply, ok: true }));
  expect(importCer(text, { trusted: [node.keyDocument] })).toEqual({ cer, ...reply });
  expect(() => importCer(text.replace("node-issued", "rfc3161"), { trusted: [node.keyDocument] })).toThrow(
    "is not what",
  );
});
