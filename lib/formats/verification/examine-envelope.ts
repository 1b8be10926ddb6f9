import { isRevoked } from "../cer/key-document";
import { ENVELOPE_VERSION, envelopeHash } from "../envelope/create";
import { verifyEnvelope } from "../envelope/verify";
import { isObject, type JsonObject } from "../json";
import { quote } from "../problems";
import { checkReading, readingWarnings, type Reading } from "./reading";
import { checkNamed, conclude, type Examination } from "./result";
import type { Unwrapped } from "./unwrap";

const signature = checkNamed("signature", "Signature");
const policy = checkNamed("policy", "Age and creator");
const trust = checkNamed("trustedKey", "Trusted key");

function keysMatching({ _signature }: JsonObject, { trusted }: Reading) {
  const claimed = isObject(_signature) ? _signature.publicKey : undefined;
  return trusted.flatMap(({ nodeId, envelopeKeys = [] }) =>
    envelopeKeys.filter(({ publicKey }) => publicKey === claimed).map((key) => ({ nodeId, key })),
  );
}

export function examineEnvelope(
  { bundle: whole, contradictions, strays }: Unwrapped,
  reading: Reading,
): Examination {
  const result = verifyEnvelope(whole, reading.envelopePolicy);
  const text = checkReading(reading, contradictions);
  if (!result.valid) {
    const { code, error } = result;
    // A trusted key's owner signs by our rule, so here "no known rule fits" does mean an edit.
    if (code === "UNVERIFIABLE" && keysMatching(whole, reading).length === 0) {
      return { verification: conclude({ verdict: "unsupported", summary: error, code }) };
    }
    const check = code === "EXPIRED" || code === "UNEXPECTED_CREATOR" ? policy : signature;
    const verification = conclude({
      verdict: "failed",
      summary: error,
      kind: "envelope",
      checks: [text, check.fail(error, code)],
    });
    return { verification, record: { hashed: {}, whole } };
  }

  const { envelope, keyId, rule, creator } = result;
  const { payload, meta, _signature } = envelope;
  const matches = keysMatching(whole, reading);
  const [known] = matches;
  const isOurs = meta.version === ENVELOPE_VERSION;
  const keyCheck = matches.some(({ key }) => isRevoked(key))
    ? trust.fail(`Key ${keyId} is revoked.`, "ATTESTATION_KEY_REVOKED")
    : known
      ? trust.pass(`Key ${keyId} belongs to ${quote(known.nodeId)}.`)
      : trust.skip(`Key ${keyId} came with the envelope, and its creator ${quote(creator)} is only a claim.`);

  const verification = conclude({
    verdict: known ? "verified" : "intact",
    summary: known
      ? "The signature is right, and was made with a trusted key."
      : "The signature is right for the key inside the envelope, but that key is not trusted: anyone could have made this file.",
    kind: "envelope",
    checks: [
      text,
      signature.pass(`${_signature.algorithm}, over the ${rule} text of payload and meta.`),
      keyCheck,
    ],
    signer: known
      ? { name: known.nodeId, keyId, signedAt: typeof meta.createdAt === "string" ? meta.createdAt : null }
      : null,
    covers: ["payload", "meta"],
    unprotected: [
      ...Object.keys(whole).filter((name) => !["payload", "meta", "_signature"].includes(name)),
      ...Object.keys(whole._signature as object)
        .filter((name) => !(name in _signature))
        .map((name) => `_signature.${name}`),
      ...strays,
    ],
    warnings: [
      ...readingWarnings(reading),
      ...(!isOurs && meta.parentId !== undefined
        ? ["Its parentId is a claim that cannot be checked here."]
        : []),
    ],
    certificateHash: isOurs ? envelopeHash(envelope) : null,
  });
  return { verification, record: { hashed: { payload, meta }, whole } };
}
