// Are the hashes right? Signatures are another file's concern.
import { AI_BUNDLE_TYPE, BUNDLE_VERSION, pick, PROFILES, signalsOf, snapshotOf } from "../cer/bundle";
import { CanonicalizationError, hashCanonical } from "../cer/canonical";
import { coreProjection, coverageOf, findCoverage, type Coverage } from "../cer/coverage";
import {
  bundleErrors,
  CONTENT_MEMBERS,
  contentMatches,
  examineCer,
  failure,
  hashFormatErrors,
  snapshotErrors,
  type ContentMember,
  type PlainResult,
} from "../cer/plain-check";
import { isObject, type JsonObject } from "../json";
import { quote } from "../problems";
import { checkNamed, structure, type Check } from "./result";

export interface Integrity {
  plain: PlainResult;
  checks: Check[];
  /** Absent if the record could not be hashed. */
  coverage?: Coverage;
  hidden: string[];
  /** Why this kind of record cannot be checked, if it cannot. */
  unsupported?: string;
}

const GOVERNED_MEMBERS = new Map<unknown, string[]>([
  [
    "cer.governed.execution.v1",
    ["bundleType", "version", "createdAt", "profile", "evidence", "protectedSet"],
  ],
  [
    "cer.governed.execution.step.v1",
    ["bundleType", "version", "schema", "bundleId", "threadId", "step", "protectedSet"],
  ],
]);

const certificate = checkNamed("certificateHash", "Certificate hash");

/** By what the hashed snapshot lacks, never by a marker: anyone can add a marker. */
function hiddenMembers(snapshot: JsonObject): string[] {
  const isCommitment = (value: unknown): boolean =>
    snapshot.protocolVersion === "1.3.1" && isObject(value) && value._redacted === true;
  return ["prompt", ...CONTENT_MEMBERS]
    .filter((name) => snapshot[name] === undefined || isCommitment(snapshot[name]))
    .map((name) => `snapshot.${name}`);
}

function checkStructure(bundle: JsonObject, hidden: string[]): Check {
  const snapshot = snapshotOf(bundle);
  const errors = [
    ...bundleErrors(bundle),
    ...hashFormatErrors(bundle, ["certificateHash"]),
    ...snapshotErrors(snapshot).filter((error) => !hidden.some((path) => error.startsWith(`${path} `))),
    ...hashFormatErrors(snapshot, ["inputHash", "outputHash"]),
  ];
  return errors.length > 0
    ? structure.fail(`The record is malformed: ${errors.join("; ")}.`)
    : structure.pass("Every required member is present and well formed.");
}

function checkContent(
  bundle: JsonObject,
  member: ContentMember,
  { plain, hidden }: Pick<Integrity, "plain" | "hidden">,
): Check {
  const check = checkNamed(`${member}Hash`, member === "input" ? "Input hash" : "Output hash");
  if (hidden.includes(`snapshot.${member}`))
    return check.skip(`The ${member} is hidden, so it was not checked.`);
  return plain.ok || contentMatches(bundle, member)
    ? check.pass(`The ${member} matches its hash.`)
    : check.fail(`The ${member} does not match its hash: one of the two was changed after sealing.`);
}

function checkCertificate({ matches, projection }: Coverage, onlySignalsDiffer = false): Check {
  if (matches) {
    const isWider =
      "contextSummary" in projection ||
      "policyEvaluation" in projection ||
      Object.keys(projection.context ?? {}).some((key) => key !== "signals");
    return certificate.pass(
      isWider ? "It matches, by the wider rule of newer producers." : "It matches the record.",
    );
  }
  return certificate.fail(
    onlySignalsDiffer
      ? "The certificate hash matches the record without its signals: they were not sealed into it."
      : "The certificate hash does not match: the record is not the one that was sealed.",
  );
}

function checkAiRecord(bundle: JsonObject): Integrity {
  const { plain, coverage: found } = examineCer(bundle);
  if (!isObject(bundle.snapshot)) {
    return {
      plain,
      hidden: [],
      checks: [structure.fail("The record is malformed: snapshot must be an object.")],
    };
  }
  const hidden = hiddenMembers(bundle.snapshot);
  const standard = found ?? findCoverage(bundle);
  const core =
    !standard.matches && signalsOf(bundle).length > 0
      ? coverageOf(bundle, coreProjection(bundle))
      : undefined;
  // A public reseal leaves its signals outside the hash. In a whole record that is an edit.
  const coverage = core?.matches && hidden.length > 0 ? core : standard;

  const { protocolVersion } = bundle.snapshot;
  const isKnownVersion = bundle.version === BUNDLE_VERSION && PROFILES.has(protocolVersion);
  if (coverage.matches && !isKnownVersion && typeof protocolVersion === "string") {
    const unsupported = `version ${quote(bundle.version)} with protocol ${quote(protocolVersion)}`;
    return { plain, hidden: [], checks: [], unsupported };
  }
  const checks = [
    checkStructure(bundle, hidden),
    ...CONTENT_MEMBERS.map((member) => checkContent(bundle, member, { plain, hidden })),
    checkCertificate(coverage, core?.matches),
  ];
  return { plain, checks, coverage, hidden: coverage.matches ? hidden : [] };
}

function checkGovernedRecord(bundle: JsonObject, members: string[]): Integrity {
  const projection = pick(bundle, members);
  const computedHash = hashCanonical(projection, "jcs-v1");
  const coverage = { projection, computedHash, matches: computedHash === bundle.certificateHash };
  return {
    plain: coverage.matches
      ? { ok: true, code: "OK", errors: [] }
      : failure("CERTIFICATE_HASH_MISMATCH", ["certificateHash does not match the record"]),
    checks: [structure.skip("The rules of governed records are not checked."), checkCertificate(coverage)],
    coverage,
    hidden: [],
  };
}

export function checkIntegrity(bundle: JsonObject): Integrity {
  const { bundleType } = bundle;
  if (typeof bundleType !== "string") {
    const checks = [structure.fail("The record is malformed: bundleType must be text.")];
    return { plain: failure("SCHEMA_ERROR", ["bundleType must be text"]), checks, hidden: [] };
  }
  try {
    if (bundleType === AI_BUNDLE_TYPE) return checkAiRecord(bundle);
    const members = GOVERNED_MEMBERS.get(bundleType);
    if (members) return checkGovernedRecord(bundle, members);
  } catch (error) {
    if (!(error instanceof CanonicalizationError)) throw error;
    const checks = [structure.fail(`The record is malformed: ${error.message}.`)];
    return { plain: failure("CANONICALIZATION_ERROR", [error.message]), checks, hidden: [] };
  }
  const plain = failure("SCHEMA_ERROR", [`bundleType must be ${AI_BUNDLE_TYPE}`]);
  return { plain, checks: [], hidden: [], unsupported: `type ${quote(bundleType)}` };
}
