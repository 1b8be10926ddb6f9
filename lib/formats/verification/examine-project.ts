import { CanonicalizationError, hashCanonical } from "../cer/canonical";
import { findCoverage, unprotectedMembers } from "../cer/coverage";
import {
  claimedProjectHash,
  plainResultOf,
  PROJECT_BUNDLE_TYPE,
  projectFindings,
  projectProjection,
  stepsOf,
  type ProjectFinding,
} from "../cer/project-bundle";
import { isObject, type JsonObject } from "../json";
import { checkReading, readingWarnings, type Reading } from "./reading";
import { checkNamed, conclude, structure, type Check, type Examination } from "./result";
import type { Unwrapped } from "./unwrap";

const PARTS: [part: ProjectFinding["part"], title: string, success: string][] = [
  ["projectHash", "Project hash", "It matches the project's details and its list of steps."],
  ["registry", "Steps are all there", "Each listed step has its own record, with the listed hash."],
  ["structure", "Structure", "Every required member is present and well formed."],
  ["steps", "Each step's record", "The hashes of every step's record are right."],
];

const receipts = checkNamed("receiptSignature", "Receipts");

function checkParts(findings: ProjectFinding[]): Check[] {
  return PARTS.map(([part, title, success]) => {
    const errors = findings.filter((finding) => finding.part === part).map(({ error }) => error);
    const check = checkNamed(part, title);
    return errors.length === 0
      ? check.pass(success)
      : check.fail(`The project is not intact: ${errors.slice(0, 5).join("; ")}.`);
  });
}

/** Embedded records are bound through the registry, so one that it does not list is bound by nothing. */
function coverageOfSteps(project: JsonObject): { steps: JsonObject[]; unprotected: string[] } {
  const listed = stepsOf(project).flatMap(({ entry, record }) =>
    record ? [{ id: String(entry.stepId), record, hashed: findCoverage(record).projection }] : [],
  );
  const unlisted = Object.keys(isObject(project.embeddedBundles) ? project.embeddedBundles : {}).filter(
    (key) => !listed.some(({ id }) => id === key),
  );
  const loose = listed.flatMap(({ id, record, hashed }) =>
    unprotectedMembers(record, hashed).map((path) => `${id}.${path}`),
  );
  return {
    steps: listed.map(({ hashed }) => hashed),
    unprotected: [...unlisted, ...loose].map((path) => `embeddedBundles.${path}`),
  };
}

function looseIntegrity({ integrity }: JsonObject): string[] {
  const names = Object.keys(isObject(integrity) ? integrity : {});
  return names
    .filter((name) => name !== "algorithm" && name !== "projectHash")
    .map((name) => `integrity.${name}`);
}

export function examineProject(
  { bundle: project, contradictions, strays }: Unwrapped,
  reading: Reading,
): Examination {
  const claimed = claimedProjectHash(project);
  const identity = {
    kind: "project",
    bundleType: PROJECT_BUNDLE_TYPE,
    certificateHash: typeof claimed === "string" ? claimed : null,
  } as const;
  try {
    const findings = projectFindings(project);
    const { ok, code } = plainResultOf(findings);
    const hashed = projectProjection(project);
    const { steps, unprotected } = coverageOfSteps(project);
    const loose = Object.keys(project).filter(
      (name) => !Object.hasOwn(hashed, name) && !["integrity", "embeddedBundles"].includes(name),
    );
    const verification = conclude({
      verdict: "intact",
      summary:
        "The hashes of the project and of every step are right, but no key vouches for the project: anyone could have made this file.",
      ok,
      code,
      ...identity,
      checks: [
        checkReading(reading, contradictions),
        ...checkParts(findings),
        receipts.skip("Receipts in a project bundle are not checked; verify a step's own package for that."),
      ],
      covers: Object.keys(hashed),
      unprotected: [...loose, ...looseIntegrity(project), ...unprotected, ...strays],
      warnings: readingWarnings(reading),
      computedCertificateHash: hashCanonical(hashed),
    });
    return { verification, record: { hashed, whole: project, steps } };
  } catch (error) {
    if (!(error instanceof CanonicalizationError)) throw error;
    const checks = [structure.fail(`The project is malformed: ${error.message}.`, "CANONICALIZATION_ERROR")];
    return { verification: conclude({ verdict: "failed", summary: "", checks, ...identity }) };
  }
}
