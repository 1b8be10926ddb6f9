import { createPublicKey, generateKeyPairSync, sign, verify } from "node:crypto";
import { ml_dsa87 } from "@noble/post-quantum/ml-dsa.js";
import { describe, expect, test } from "vitest";
import { examineFile } from "../verification/examine-file";
import { verifyRecord } from "../verification/verify";
import { createEnvelope, envelopeHash, generateEnvelopeKey } from "./create";
import { verifyEnvelope, verifyEnvelopeChain } from "./verify";

const META = { creator: "billing", createdAt: "2026-03-01T12:00:00.000Z" };
const key = generateEnvelopeKey();
const base64 = (bytes) => Buffer.from(bytes).toString("base64");

describe.each(["ml-dsa-87", "bsv-ecdsa-secp256k1"])("with %s", (algorithm) => {
  const envelope = createEnvelope({ b: 1, a: [new Date(0)] }, META, generateEnvelopeKey(algorithm));

  test("an envelope verifies after saving, in any order of keys", () => {
    const reordered = {
      ...JSON.parse(JSON.stringify(envelope)),
      payload: { a: ["1970-01-01T00:00:00.000Z"], b: 1 },
    };
    expect(verifyEnvelope(reordered)).toMatchObject({ valid: true, creator: "billing", rule: "RFC 8785" });
  });

  test.each([
    ["payload", { payload: { b: 2 } }],
    ["creator", { meta: { ...envelope.meta, creator: "other" } }],
    [
      "key",
      { _signature: { ...envelope._signature, publicKey: base64(generateEnvelopeKey(algorithm).publicKey) } },
    ],
    ["signature's length", { _signature: { ...envelope._signature, signature: "AAAA" } }],
  ])("a changed %s fails", (_part, change) => {
    expect(verifyRecord(JSON.stringify({ ...envelope, ...change }))).toMatchObject({
      verdict: "failed",
      code: "INVALID_SIGNATURE",
    });
  });
});

test("the default is ML-DSA-87, at the standard's sizes", () => {
  const { algorithm, publicKey, signature } = createEnvelope(1, META, key)._signature;
  expect([algorithm, atob(publicKey).length, atob(signature).length]).toEqual(["ml-dsa-87", 2592, 4627]);
});

test("our secp256k1 signature is plain ECDSA over the canonical text, as Node's own crypto reads it", () => {
  const { _signature } = createEnvelope("x", META, generateEnvelopeKey("bsv-ecdsa-secp256k1"));
  const spki = Buffer.concat([
    Buffer.from("3036301006072a8648ce3d020106052b8104000a032200", "hex"),
    Buffer.from(_signature.publicKey, "base64"),
  ]);
  const text = `{"meta":{"createdAt":"${META.createdAt}","creator":"billing","version":"attestary.envelope.v1"},"payload":"x"}`;
  const publicKey = {
    key: createPublicKey({ key: spki, format: "der", type: "spki" }),
    dsaEncoding: "ieee-p1363",
  };
  expect(verify("sha256", Buffer.from(text), publicKey, Buffer.from(_signature.signature, "base64"))).toBe(
    true,
  );
});

test("age is read from the signed time, and the creator must match", () => {
  const envelope = createEnvelope(1, META, key);
  envelope._signature.timestamp = "2026-03-01T13:00:00.000Z";
  const now = Date.parse(envelope._signature.timestamp);
  expect(verifyEnvelope(envelope, { maxAge: 3_600_000, now, expectedCreator: "billing" }).valid).toBe(true);
  expect(verifyEnvelope(envelope, { maxAge: 3_599_999, now }).code).toBe("EXPIRED");
  expect(verifyEnvelope(envelope, { maxAge: 1000, now: 0 }).code).toBe("EXPIRED");
  expect(verifyEnvelope(envelope, { expectedCreator: "sales" }).code).toBe("UNEXPECTED_CREATOR");
});

test("it is only intact until its key is trusted", () => {
  const text = JSON.stringify({ ...createEnvelope(1, META, key), anchor: {} });
  expect(verifyRecord(text)).toMatchObject({
    verdict: "intact",
    unprotected: ["anchor", "_signature.keyId", "_signature.timestamp"],
  });
  const trusted = [{ nodeId: "n", keys: [], envelopeKeys: [{ publicKey: base64(key.publicKey) }] }];
  expect(verifyRecord(text, { trusted })).toMatchObject({ verdict: "verified", signer: { name: "n" } });
});

test("a chain breaks where an envelope is dropped, moved or signed again by another", () => {
  const chain = [createEnvelope(0, META, key)];
  for (const step of [1, 2])
    chain.push(createEnvelope(step, { ...META, parentId: envelopeHash(chain.at(-1)) }, key));
  const [first, second, third] = chain;
  expect(verifyEnvelopeChain(chain)).toEqual({ valid: true });
  for (const broken of [
    [first, third],
    [first, third, second],
    [createEnvelope(0, META, generateEnvelopeKey()), second],
  ]) {
    expect(verifyEnvelopeChain(broken)).toMatchObject({ valid: false, index: 1 });
  }
  expect([chain, [first, third]].map((file) => examineFile(JSON.stringify(file)).chains[0].status)).toEqual([
    "pass",
    "fail",
  ]);
});

describe("another producer's envelope", () => {
  const signed = { payload: { b: 1, a: 2 }, meta: { version: "1.0.0", creator: "them" } };
  const bytes = Buffer.from(JSON.stringify(signed));
  const ecdsa = generateKeyPairSync("ec", { namedCurve: "secp256k1" });

  test.each([
    ["ml-dsa-87", key.publicKey, ml_dsa87.sign(bytes, key.secretKey)],
    [
      "bsv-ecdsa-secp256k1",
      ecdsa.publicKey.export({ format: "der", type: "spki" }).subarray(-65),
      sign("sha256", bytes, ecdsa.privateKey),
    ],
  ])(
    "signed with %s over unsorted text verifies, and otherwise is not called tampered",
    (algorithm, publicKey, signature) => {
      const envelope = {
        ...signed,
        _signature: { algorithm, publicKey: base64(publicKey), signature: base64(signature) },
      };
      expect(verifyEnvelope(envelope)).toMatchObject({ valid: true, rule: "JSON.stringify" });
      expect(verifyRecord(JSON.stringify({ ...envelope, payload: { a: 2, b: 1 } })).verdict).toBe(
        "unsupported",
      );
    },
  );
});
