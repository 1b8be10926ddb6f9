// The format's own verification: hashes and shape, no signatures, and the codes that its SDK gives.
import { isObject, type JsonObject } from "../json";
import { AI_BUNDLE_TYPE, BUNDLE_VERSION, PROFILES, profileOf, snapshotOf } from "./bundle";
import { CanonicalizationError, contentHash } from "./canonical";
import { findCoverage, type Coverage } from "./coverage";

export interface PlainResult {
  ok: boolean;
  code: string;
  errors: string[];
  /** The errors behind `code`. */
  details?: string[];
}

export const CONTENT_MEMBERS = ["input", "output"] as const;
export type ContentMember = (typeof CONTENT_MEMBERS)[number];

const isText = (value: unknown): value is string => typeof value === "string" && value !== "";
const hasPrefix = (value: unknown): boolean => typeof value === "string" && value.startsWith("sha256:");
const unless = (holds: boolean, error: string): string[] => (holds ? [] : [error]);

export function bundleErrors(bundle: JsonObject): string[] {
  const signals = isObject(bundle.context) ? bundle.context.signals : undefined;
  return [
    ...unless(bundle.bundleType === AI_BUNDLE_TYPE, `bundleType must be ${AI_BUNDLE_TYPE}`),
    ...unless(bundle.version === BUNDLE_VERSION, `version must be "${BUNDLE_VERSION}"`),
    ...unless(isText(bundle.createdAt), "createdAt must be non-empty text"),
    // Verifiers disagree on whether anything else is hashed, so it cannot be trusted either way.
    ...unless(signals == null || Array.isArray(signals), "context.signals must be a list"),
  ];
}

/** Each error starts with the path of its member. */
export function snapshotErrors(snapshot: JsonObject): string[] {
  const parameters = isObject(snapshot.parameters) ? snapshot.parameters : {};
  const versions = [...PROFILES.keys()].join(", ");
  return [
    ...unless(snapshot.type === "ai.execution.v1", "type must be ai.execution.v1"),
    ...unless(PROFILES.has(snapshot.protocolVersion), `protocolVersion must be one of ${versions}`),
    ...unless(snapshot.executionSurface === "ai", "executionSurface must be ai"),
    ...["executionId", "timestamp", "provider", "model", "prompt"].flatMap((name) =>
      unless(isText(snapshot[name]), `${name} must be non-empty text`),
    ),
    ...CONTENT_MEMBERS.flatMap((name) =>
      unless(snapshot[name] != null, `${name} must be present and not null`),
    ),
    ...["temperature", "maxTokens"].flatMap((name) =>
      unless(Number.isFinite(parameters[name]), `parameters.${name} must be a number`),
    ),
    ...["topP", "seed"].flatMap((name) =>
      unless(
        parameters[name] === null || Number.isFinite(parameters[name]),
        `parameters.${name} must be a number or null`,
      ),
    ),
  ].map((error) => `snapshot.${error}`);
}

export function hashFormatErrors(holder: JsonObject, names: string[]): string[] {
  return names.flatMap((name) => unless(hasPrefix(holder[name]), `${name} must start with sha256:`));
}

export function contentMatches(bundle: JsonObject, member: ContentMember): boolean {
  const snapshot = snapshotOf(bundle);
  return contentHash(snapshot[member], profileOf(bundle)) === snapshot[`${member}Hash`];
}

function contentErrors(bundle: JsonObject): [code: string, errors: string[]] {
  const snapshot = snapshotOf(bundle);
  const wrong = CONTENT_MEMBERS.filter((member) => {
    if (!hasPrefix(snapshot[`${member}Hash`])) return false;
    if (snapshot[member] === undefined) throw new CanonicalizationError(`snapshot.${member} is absent`);
    return !contentMatches(bundle, member);
  });
  const code = `${wrong.length === 1 ? wrong[0]?.toUpperCase() : "SNAPSHOT"}_HASH_MISMATCH`;
  return [code, wrong.map((member) => `snapshot.${member}Hash does not match snapshot.${member}`)];
}

/** In the order in which the codes take precedence. */
function findings(bundle: JsonObject, cover: typeof findCoverage): [code: string, errors: string[]][] {
  const snapshot = snapshotOf(bundle);
  if (snapshot.parameters == null) throw new CanonicalizationError("snapshot.parameters is absent");
  return [
    ["SCHEMA_ERROR", bundleErrors(bundle)],
    ["INVALID_SHA256_FORMAT", hashFormatErrors(bundle, ["certificateHash"])],
    ["SCHEMA_ERROR", snapshotErrors(snapshot)],
    ["INVALID_SHA256_FORMAT", hashFormatErrors(snapshot, ["inputHash", "outputHash"])],
    contentErrors(bundle),
    ["CERTIFICATE_HASH_MISMATCH", unless(cover(bundle).matches, "certificateHash does not match the record")],
  ];
}

export function failure(code: string, details: string[], errors: string[] = details): PlainResult {
  return { ok: false, code, errors, details };
}

function check(bundle: unknown, cover: typeof findCoverage): PlainResult {
  if (!isObject(bundle)) return failure("SCHEMA_ERROR", ["a record must be a JSON object"]);
  if (bundle.snapshot == null) return failure("SCHEMA_ERROR", ["snapshot is required"]);
  try {
    const found = findings(bundle, cover).filter(([, errors]) => errors.length > 0);
    const [first] = found;
    if (!first) return { ok: true, code: "OK", errors: [] };
    return failure(
      ...first,
      found.flatMap(([, errors]) => errors),
    );
  } catch (error) {
    if (!(error instanceof CanonicalizationError)) throw error;
    return failure("CANONICALIZATION_ERROR", [error.message]);
  }
}

export function verifyCer(bundle: unknown): PlainResult {
  return check(bundle, findCoverage);
}

/** Also gives what the hash covers, if the check came that far, so that nothing needs hashing again. */
export function examineCer(bundle: unknown): { plain: PlainResult; coverage: Coverage | undefined } {
  let coverage: Coverage | undefined;
  const plain = check(bundle, (whole) => (coverage = findCoverage(whole)));
  return { plain, coverage };
}
