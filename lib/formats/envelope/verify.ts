import { utf8ToBytes } from "@noble/hashes/utils.js";
import { z } from "zod";
import { decodeBase64 } from "../base64";
import { CanonicalizationError, canonicalJson } from "../cer/canonical";
import { OpaqueObject } from "../json";
import { describeProblem, parseWith, quote } from "../problems";
import { ALGORITHMS, isKnownAlgorithm } from "./algorithms";
import { ENVELOPE_VERSION, envelopeHash, envelopeKeyId, type SignedEnvelope } from "./create";

const Shape = z.object({
  payload: z.custom((value) => value !== undefined, "is required"),
  meta: OpaqueObject,
  _signature: z.object({ algorithm: z.string(), publicKey: z.string(), signature: z.string() }),
});

export interface EnvelopePolicy {
  /** In milliseconds, counted from `meta.createdAt`, which is signed. */
  maxAge?: number | undefined;
  expectedCreator?: string | undefined;
  now?: number;
}

/** UNVERIFIABLE: another producer's envelope that none of the known rules fits. That is not proof of an edit. */
export type EnvelopeCode =
  "MALFORMED" | "INVALID_SIGNATURE" | "UNVERIFIABLE" | "EXPIRED" | "UNEXPECTED_CREATOR";

export type EnvelopeResult =
  | {
      valid: true;
      creator: unknown;
      keyId: string;
      rule: "RFC 8785" | "JSON.stringify";
      envelope: SignedEnvelope;
    }
  | { valid: false; code: EnvelopeCode; error: string };

const invalid = (code: EnvelopeCode, error: string): EnvelopeResult => ({ valid: false, code, error });

function canonicalText(signed: object): string | undefined {
  try {
    return canonicalJson(signed, "jcs-v1");
  } catch (error) {
    if (error instanceof CanonicalizationError) return undefined;
    throw error;
  }
}

function checkSignature(envelope: SignedEnvelope): EnvelopeResult {
  const { payload, meta, _signature } = envelope;
  const isOurs = meta.version === ENVELOPE_VERSION;
  if (!isKnownAlgorithm(_signature.algorithm)) {
    return invalid(
      isOurs ? "MALFORMED" : "UNVERIFIABLE",
      `The algorithm ${quote(_signature.algorithm)} is not known here.`,
    );
  }
  const [signature, publicKey] = [decodeBase64(_signature.signature), decodeBase64(_signature.publicKey)];
  if (!signature || !publicKey) return invalid("MALFORMED", "Its signature or its public key is not base64.");

  const { verify, verifyForeign } = ALGORITHMS[_signature.algorithm];
  const texts = [
    ["RFC 8785", canonicalText({ payload, meta })],
    ["JSON.stringify", isOurs ? undefined : JSON.stringify({ payload, meta })],
  ] as const;
  const [rule] =
    texts.find(
      ([, text]) => text && (isOurs ? verify : verifyForeign)(signature, utf8ToBytes(text), publicKey),
    ) ?? [];
  if (rule) return { valid: true, creator: meta.creator, keyId: envelopeKeyId(publicKey), rule, envelope };
  return isOurs
    ? invalid(
        "INVALID_SIGNATURE",
        "The signature does not match: the envelope is not the one that was signed.",
      )
    : invalid(
        "UNVERIFIABLE",
        "Its signature could not be verified by any known rule. It may have been edited, or made in a way that is not published.",
      );
}

/** Uses the key inside the envelope, so a pass shows only that the holder of that key signed it. */
export function verifyEnvelope(
  value: unknown,
  { maxAge, expectedCreator, now = Date.now() }: EnvelopePolicy = {},
): EnvelopeResult {
  const shape = parseWith(Shape, value);
  if (!shape.ok)
    return invalid(
      "MALFORMED",
      `The envelope is malformed: ${shape.problems.map(describeProblem).join("; ")}.`,
    );
  const result = checkSignature(shape.value);
  if (!result.valid) return result;

  const { creator, createdAt } = shape.value.meta;
  if (expectedCreator !== undefined && creator !== expectedCreator) {
    return invalid("UNEXPECTED_CREATOR", `Its creator is ${quote(creator)}, not ${quote(expectedCreator)}.`);
  }
  // A time far in the future would otherwise never grow old.
  const distance = typeof createdAt === "string" ? Math.abs(now - Date.parse(createdAt)) : NaN;
  if (maxAge !== undefined && !(distance <= maxAge)) {
    return invalid("EXPIRED", `It was made at ${quote(createdAt)}, which is not within ${maxAge} ms of now.`);
  }
  return result;
}

/** Each envelope must be valid, and each after the first must name the one before it. */
export function verifyEnvelopeChain(
  envelopes: readonly unknown[],
  policy?: EnvelopePolicy,
): { valid: true } | { valid: false; index: number; error: string } {
  let parentId: string | undefined;
  for (const [index, value] of envelopes.entries()) {
    const result = verifyEnvelope(value, policy);
    if (!result.valid) return { valid: false, index, error: result.error };
    if (result.envelope.meta.version !== ENVELOPE_VERSION) {
      return { valid: false, index, error: "Its producer does not publish how parentId is computed." };
    }
    if (index > 0 && result.envelope.meta.parentId !== parentId) {
      return { valid: false, index, error: "Its parentId is not the hash of the envelope before it." };
    }
    parentId = envelopeHash(result.envelope);
  }
  return { valid: true };
}
