// Finds the record and its signatures among the shapes in which they are passed around.
import { isObject, type JsonObject } from "../json";

export interface Unwrapped {
  bundle: JsonObject;
  /** The members that lead from the file to the bundle. */
  path: string[];
  receipt?: { content: unknown; signature: unknown; kid: unknown };
  envelope?: { content: JsonObject; signature: unknown };
  logProof?: unknown;
  /** An attestation id with no signature, as old nodes gave. */
  hasLegacyStamp: boolean;
  /** Ways in which the wrapping contradicts the record, so that two readers could see different things. */
  contradictions: string[];
  /** Members of the wrapping that no check reads. */
  strays: string[];
}

/** Any one of these makes an object a record of some kind, and not a wrapping. */
const RECORD_MEMBERS = [
  "snapshot",
  "step",
  "evidence",
  "protectedSet",
  "stepRegistry",
  "embeddedBundles",
  "payload",
  "_signature",
];

const CHECKED_WRAPPING = [
  "cer",
  "bundle",
  "certificateHash",
  "receipt",
  "signature",
  "attestorKeyId",
  "verificationEnvelope",
  "verificationEnvelopeSignature",
  "logProof",
];

const RECEIPT_HOLDERS = ["attestation", "proof", "certification", "seal"];

function member(holder: unknown, name: string): JsonObject | undefined {
  const value = isObject(holder) ? holder[name] : undefined;
  return isObject(value) ? value : undefined;
}

const isRecord = (holder: JsonObject): boolean => RECORD_MEMBERS.some((name) => name in holder);

function findContradictions(bundle: JsonObject, wrappers: JsonObject[]): string[] {
  const everywhere = [bundle, ...wrappers].flatMap((holder) => [
    holder,
    member(holder, "cer"),
    member(holder, "bundle"),
  ]);
  const others = everywhere.filter(
    (holder) => holder && holder !== bundle && (isRecord(holder) || !wrappers.includes(holder)),
  );
  const isMisnamed = wrappers.some(
    ({ certificateHash }) => certificateHash !== undefined && certificateHash !== bundle.certificateHash,
  );
  return [
    ...(others.length > 0 ? ["It holds more than one record."] : []),
    ...(isMisnamed ? ["The certificateHash beside the record differs from the one inside it."] : []),
  ];
}

/** Accepts a bare bundle, a package, `{bundle}`, or an attest request with its response. */
export function unwrap(file: JsonObject): Unwrapped {
  // A record's own members named `cer` or `bundle` are outside its hash, and must not stand in for it.
  const inner = (holder: JsonObject, name: string): JsonObject =>
    (isRecord(holder) ? undefined : member(holder, name)) ?? holder;
  const wrapper = inner(file, "bundle");
  const bundle = inner(wrapper, "cer");

  const outer = [...new Set([file, wrapper])].filter((holder) => holder !== bundle);
  const response = outer.map((holder) => member(holder, "response")).find(Boolean);
  const wrappers = response ? [...outer, response] : outer;
  const holders = [...wrappers, bundle, member(bundle, "meta")]
    .flatMap((holder) => [holder, ...RECEIPT_HOLDERS.map((name) => member(holder, name))])
    .filter((holder) => holder !== undefined);

  const signed = holders.find(({ receipt }) => receipt != null);
  const enveloped = holders.find(({ verificationEnvelope }) => isObject(verificationEnvelope));
  return {
    bundle,
    path: [...(wrapper === file ? [] : ["bundle"]), ...(bundle === wrapper ? [] : ["cer"])],
    receipt: signed && {
      content: signed.receipt,
      signature: signed.signature ?? signed.signatureB64Url ?? signed.receiptSignature,
      kid: signed.attestorKeyId ?? signed.kid,
    },
    envelope: enveloped && {
      content: enveloped.verificationEnvelope as JsonObject,
      signature: enveloped.verificationEnvelopeSignature,
    },
    logProof: file.logProof ?? wrapper.logProof,
    hasLegacyStamp: holders.some(({ attestationId }) => attestationId !== undefined),
    contradictions: findContradictions(bundle, wrappers),
    strays: outer.flatMap(Object.keys).filter((name) => !CHECKED_WRAPPING.includes(name)),
  };
}
