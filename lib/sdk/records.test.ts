import { verifyCer as upstreamVerify } from "@nexart/ai-execution";
import { expect, test } from "vitest";
import * as sdk from "./index";

const decision = { model: "m", input: "in", output: "out" };
const circular: Record<string, unknown> = {};
circular.self = circular;

test("a record sealed from live values verifies once saved, here and by the format's own SDK", () => {
  const input = { at: new Date(0), bytes: new Uint8Array([1, 2]), gone: undefined };
  const record = sdk.certifyDecision({ ...decision, input, timestamp: new Date(0) });
  input.at = new Date(1);
  const saved = JSON.parse(JSON.stringify(record));
  expect(saved.snapshot.input).toEqual({ at: "1970-01-01T00:00:00.000Z", bytes: "AQI=" });
  expect(saved.snapshot.unreported).toEqual([
    "provider",
    "prompt",
    "parameters.temperature",
    "parameters.maxTokens",
  ]);
  expect([sdk.verify(saved).verdict, upstreamVerify(saved).ok]).toEqual(["intact", true]);
});

test("the two halves give what the one call gives", () => {
  const [fixed, createdAt] = [
    { ...decision, executionId: "e", timestamp: "2026-03-01T12:00:00Z" },
    "2026-03-01T12:00:01Z",
  ];
  const signals = [sdk.createSignal({ type: "approval", source: "desk" })];
  expect(sdk.sealCer(sdk.createSnapshot(fixed), { createdAt, signals })).toEqual(
    sdk.certifyDecision({ ...fixed, createdAt, signals }),
  );
});

test.each([
  [() => sdk.certifyDecision({ ...decision, model: undefined }), "model is required"],
  [() => sdk.certifyDecision({ ...decision, temperature: 1 }), "temperature is not a known field"],
  [() => sdk.certifyDecision({ ...decision, output: { scores: [NaN] } }), "output.scores.0 is NaN"],
  [() => sdk.certifyDecision({ ...decision, output: new Map([[1, 2]]) }), "output is a Map"],
  [() => sdk.certifyDecision({ ...decision, output: Promise.resolve() }), "output is a promise"],
  [() => sdk.certifyDecision({ ...decision, input: circular }), "input.self is a circular reference"],
  [() => sdk.certifyDecision({ ...decision, redact: ["input.emial"] }), 'nothing to redact at "input.emial"'],
  [() => sdk.certifyLangChainRun({ provider: "p", model: "m", input: "i" }), "output is required"],
  [() => sdk.sealCer({ ...sdk.createSnapshot(decision), output: "edited" }), "outputHash does not match"],
  [() => sdk.createSignal({ type: "t" }), "source is required"],
  [() => sdk.createObservation({ stream_id: "s", value: 1, units: "kg" }), "units is not a known field"],
  [() => sdk.createObservation({ stream_id: "s", value: Infinity }), "value is Infinity"],
  [() => sdk.createOperationalSignal({ severity: "bad" }), "severity must be one of"],
  [() => sdk.importCer(sdk.exportCer(sdk.certifyDecision(decision)), { keys: [] }), "anyone could have made"],
  [() => sdk.createClient({ url: "localhost:3000", apiKey: "k" }), "url must look like"],
  [() => sdk.createClient({ url: "http://127.0.0.1", apiKey: "k", batchSize: 0 }), "batchSize must be"],
])("bad input %#: $1", (call, message) => {
  expect(call).toThrow(message);
});

test("a collector numbers, sorts and keeps its signals, and does not count one that it refused", () => {
  const collector = sdk.createSignalCollector({ defaultSource: "ci", defaultActor: "bot" });
  collector.add({ type: "late", step: 9 });
  expect(() => collector.add({ type: "" })).toThrow("type must not be empty");
  collector.add({ type: "next" }).payload.changed = true;
  collector.export();
  expect(collector.export().signals).toEqual([
    {
      type: "next",
      step: 1,
      source: "ci",
      actor: "bot",
      status: "ok",
      payload: {},
      timestamp: expect.any(String),
    },
    expect.objectContaining({ type: "late", step: 9 }),
  ]);
});

test("a LangChain run lists what it did not report", () => {
  const run = { provider: "p", model: "m", input: [1], output: 5, parameters: { temperature: 0 } };
  expect(sdk.certifyLangChainRun({ ...run, metadata: { runId: "r" } }).snapshot).toMatchObject({
    input: { items: [1] },
    output: "5",
    runId: "r",
    unreported: ["prompt", "parameters.maxTokens"],
  });
});

test.each(["ml-dsa-87", "bsv-ecdsa-secp256k1"])(
  "an identity with %s is saved, loaded and checked",
  (algorithm) => {
    const [identity, other] = [1, 2].map(() => sdk.createAppIdentity({ name: "app", algorithm }));
    const envelope = sdk.loadAppIdentity(identity.exportKeys()).signJson({ total: 1 });
    expect(identity.verifyJson(envelope)).toEqual({
      valid: true,
      creator: "app",
      keyId: identity.keyId,
      payload: { total: 1 },
    });
    expect(sdk.verify(envelope, { keys: JSON.stringify(identity.keyDocument) }).verdict).toBe("verified");
    expect([
      identity.verifyJson({ ...envelope, payload: { total: 2 } }).code,
      identity.verifyJson(envelope, { expectedCreator: "else" }).code,
      identity.verifyJson(sdk.certifyDecision(decision)).code,
      other.verifyJson(envelope).code,
    ]).toEqual(["INVALID_SIGNATURE", "UNEXPECTED_CREATOR", "MALFORMED", "UNTRUSTED_KEY"]);

    const mixed = {
      ...JSON.parse(identity.exportKeys()),
      secretKey: JSON.parse(other.exportKeys()).secretKey,
    };
    expect(() => sdk.loadAppIdentity(JSON.stringify(mixed))).toThrow(
      "secretKey does not belong to publicKey",
    );
  },
);
