// Which members of a record its certificateHash covers.
import { isObject, type JsonObject } from "../json";
import { pick, profileOf, signalsOf } from "./bundle";
import { hashCanonical } from "./canonical";

const CORE = ["bundleType", "version", "createdAt", "snapshot"];
const WIDER = [...CORE, "context", "contextSummary", "policyEvaluation"];

/** The four core members, and `context.signals` if there are any. */
export function standardProjection(bundle: JsonObject): JsonObject {
  const signals = signalsOf(bundle);
  return signals.length > 0 ? { ...coreProjection(bundle), context: { signals } } : coreProjection(bundle);
}

export function coreProjection(bundle: JsonObject): JsonObject {
  return pick(bundle, CORE);
}

export interface Coverage {
  /** The value that was hashed. */
  projection: JsonObject;
  computedHash: string;
  matches: boolean;
}

export function coverageOf(bundle: JsonObject, projection: JsonObject): Coverage {
  const computedHash = hashCanonical(projection, profileOf(bundle));
  return { projection, computedHash, matches: computedHash === bundle.certificateHash };
}

/** Tries the standard rule, then the wider one of newer producers. Throws if the record cannot be hashed. */
export function findCoverage(bundle: JsonObject): Coverage {
  const standard = coverageOf(bundle, standardProjection(bundle));
  if (standard.matches) return standard;
  const wider = coverageOf(bundle, pick(bundle, WIDER));
  return wider.matches ? wider : standard;
}

/** Dotted paths of the members that anyone could change without changing the hash. */
export function unprotectedMembers(bundle: JsonObject, projection: JsonObject): string[] {
  return Object.entries(bundle).flatMap(([name, value]) => {
    if (name === "certificateHash") return [];
    if (!Object.hasOwn(projection, name)) return [name];
    const covered = projection[name];
    if (covered === value || !isObject(value) || !isObject(covered)) return [];
    return Object.keys(value)
      .filter((key) => !Object.hasOwn(covered, key))
      .map((key) => `${name}.${key}`);
  });
}
