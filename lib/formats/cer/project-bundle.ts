// A project bundle lists a workflow's records in a hashed registry, and carries them along.
import { isObject, type JsonObject } from "../json";
import { quote } from "../problems";
import { BUNDLE_VERSION, pick, snapshotOf, type Bundle } from "./bundle";
import { hashCanonical } from "./canonical";
import { failure, verifyCer, type PlainResult } from "./plain-check";

export const PROJECT_BUNDLE_TYPE = "cer.project.bundle.v1";
const ALGORITHM = "sha256-canonical-json";

const REQUIRED_TEXT = ["projectBundleId", "projectTitle", "startedAt", "completedAt"];
const HASHED = [
  ...["bundleType", "version", "protocolVersion", ...REQUIRED_TEXT, "totalSteps", "stepRegistry"],
  ...["projectGoal", "projectSummary", "appName", "frameworkName"],
];

export function projectProjection(project: JsonObject): JsonObject {
  const hasTags = Array.isArray(project.tags) && project.tags.length > 0;
  return pick(project, hasTags ? [...HASHED, "tags"] : HASHED);
}

export function claimedProjectHash({ integrity }: JsonObject): unknown {
  return isObject(integrity) ? integrity.projectHash : undefined;
}

export interface ProjectStep {
  entry: JsonObject;
  /** Absent if the registry lists a record that the file does not carry. */
  record: JsonObject | undefined;
}

export function stepsOf({ stepRegistry, embeddedBundles }: JsonObject): ProjectStep[] {
  const embedded = new Map<unknown, unknown>(
    isObject(embeddedBundles) ? Object.entries(embeddedBundles) : [],
  );
  return (Array.isArray(stepRegistry) ? stepRegistry : []).map((given: unknown) => {
    const entry = isObject(given) ? given : {};
    const record = embedded.get(entry.stepId);
    return { entry, record: isObject(record) ? record : undefined };
  });
}

function schemaErrors(project: JsonObject, entries: JsonObject[]): string[] {
  const ids = new Set(entries.map(({ stepId }) => stepId));
  const rules: [holds: boolean, error: string][] = [
    [project.version === BUNDLE_VERSION, `version must be "${BUNDLE_VERSION}"`],
    [project.protocolVersion === "1.2.0", 'protocolVersion must be "1.2.0"'],
    [
      isObject(project.integrity) && project.integrity.algorithm === ALGORITHM,
      `integrity.algorithm must be ${ALGORITHM}`,
    ],
    ...REQUIRED_TEXT.map((name): [boolean, string] => [
      typeof project[name] === "string" && project[name] !== "",
      `${name} must be non-empty text`,
    ]),
    [entries.length > 0, "stepRegistry must list at least one step"],
    [project.totalSteps === entries.length, "totalSteps must equal the length of stepRegistry"],
    ...["stepId", "executionId", "sequence"].map((name): [boolean, string] => [
      new Set(entries.map((entry) => entry[name])).size === entries.length,
      `each step must have its own ${name}`,
    ]),
    [
      entries.every(({ sequence }) => Number.isInteger(sequence) && (sequence as number) >= 0),
      "sequence must be a whole number from 0",
    ],
    [
      entries.flatMap(({ parentStepIds }) => parentStepIds ?? []).every((id) => ids.has(id)),
      "parentStepIds must name listed steps",
    ],
  ];
  return rules.flatMap(([holds, error]) => (holds ? [] : [error]));
}

export interface ProjectFinding {
  part: "projectHash" | "registry" | "structure" | "steps";
  code: string;
  error: string;
}

/** In the order in which the codes take precedence. Throws if the project cannot be hashed. */
export function projectFindings(project: JsonObject): ProjectFinding[] {
  const steps = stepsOf(project);
  const found = (part: ProjectFinding["part"], code: string, errors: string[]): ProjectFinding[] =>
    errors.map((error) => ({ part, code, error }));
  const stepsThat = (isWrong: (step: ProjectStep) => boolean, fault: string): string[] =>
    steps.filter(isWrong).map(({ entry }) => `step ${quote(entry.stepId)} ${fault}`);
  const matches = hashCanonical(projectProjection(project)) === claimedProjectHash(project);

  return [
    ...found(
      "projectHash",
      "PROJECT_HASH_MISMATCH",
      matches ? [] : ["projectHash does not match the project"],
    ),
    ...found(
      "registry",
      "STEP_REGISTRY_MISMATCH",
      stepsThat(
        ({ entry, record }) => !record || snapshotOf(record).executionId !== entry.executionId,
        "has no record with its executionId",
      ),
    ),
    ...found(
      "registry",
      "CERTIFICATE_HASH_MISMATCH",
      stepsThat(
        ({ entry, record }) => !!record && record.certificateHash !== entry.certificateHash,
        "has another record than the one listed",
      ),
    ),
    ...found(
      "structure",
      "SCHEMA_ERROR",
      schemaErrors(
        project,
        steps.map(({ entry }) => entry),
      ),
    ),
    ...steps.flatMap(({ entry, record }) => {
      const { code = "", details = [] } = record ? verifyCer(record) : {};
      return found(
        "steps",
        code,
        details.map((detail) => `step ${quote(entry.stepId)}: ${detail}`),
      );
    }),
  ];
}

export function plainResultOf(findings: ProjectFinding[]): PlainResult {
  const [first] = findings;
  if (!first) return { ok: true, code: "OK", errors: [] };
  const errorsOf = (list: ProjectFinding[]): string[] => list.map(({ error }) => error);
  return failure(
    first.code,
    errorsOf(findings.filter(({ code }) => code === first.code)),
    errorsOf(findings),
  );
}

export interface ProjectDetails extends JsonObject {
  projectBundleId: string;
  projectTitle: string;
  startedAt: string;
  completedAt: string;
}

export function createProjectBundle(
  details: ProjectDetails,
  steps: readonly { stepId: string; stepLabel?: string; parentStepIds?: string[]; record: Bundle }[],
): JsonObject {
  const project = {
    bundleType: PROJECT_BUNDLE_TYPE,
    version: BUNDLE_VERSION,
    protocolVersion: "1.2.0",
    ...details,
    totalSteps: steps.length,
    stepRegistry: steps.map(({ record, ...entry }, sequence) => ({
      ...entry,
      sequence,
      executionId: record.snapshot.executionId,
      certificateHash: record.certificateHash,
      recordedAt: record.createdAt,
    })),
    embeddedBundles: Object.fromEntries(steps.map(({ stepId, record }) => [stepId, record])),
  };
  return {
    ...project,
    integrity: { algorithm: ALGORITHM, projectHash: hashCanonical(projectProjection(project)) },
  };
}
