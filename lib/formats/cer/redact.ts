// Any change to a sealed record breaks its hash, so redaction comes before sealing or makes a new record.
import { isObject, type JsonObject } from "../json";
import { quote } from "../problems";
import { pick, profileOf, signalsOf, snapshotOf, type Bundle, type Snapshot } from "./bundle";
import { contentHash } from "./canonical";
import { verifyCer } from "./plain-check";
import { sealCer } from "./seal";

export const REDACTED = "[redacted]";

/** Throws if the path leads nowhere: a mistyped path must not leave a secret in place. */
function replaceAt(value: unknown, [step, ...rest]: string[], path: string): unknown {
  if (step === undefined) return REDACTED;
  const members = typeof value === "object" && value !== null ? Object.entries(value) : [];
  const isChosen = (key: string): boolean => step === "*" || key === step;
  if (step !== "*" && !members.some(([key]) => isChosen(key))) {
    throw new RangeError(`There is nothing to redact at ${quote(path)}.`);
  }
  if (members.length === 0) return value;
  const replaced = members.map(([key, member]): [string, unknown] => [
    key,
    isChosen(key) ? replaceAt(member, rest, path) : member,
  ]);
  return Array.isArray(value) ? replaced.map(([, member]) => member) : Object.fromEntries(replaced);
}

/**
 * Puts a placeholder at each dotted path, such as `input.messages.*.content`, and hashes the content
 * anew. The result seals and verifies like any snapshot, and lists the paths in `redactedPaths`.
 */
export function redactSnapshot(snapshot: Snapshot, paths: readonly string[]): Snapshot {
  const redacted = paths.reduce<unknown>(
    (value, path) => replaceAt(value, path.split("."), path),
    snapshot,
  ) as Snapshot;
  const profile = profileOf({ snapshot });
  const hashes = {
    inputHash: contentHash(redacted.input, profile),
    outputHash: contentHash(redacted.output, profile),
  };
  return { ...redacted, ...hashes, redactedPaths: paths };
}

function provenanceOf(original: JsonObject, redactionPolicy: string, redactedAt: string): JsonObject {
  const originalCertificateHash = original.certificateHash;
  return { provenance: { kind: "redacted_reseal", originalCertificateHash, redactedAt, redactionPolicy } };
}

/** A new record that passes plain verification. Its pointer to the original is outside its hash, and proves nothing. */
export function exportRedacted(
  bundle: Bundle,
  paths: readonly string[],
  redactedAt: string = new Date().toISOString(),
): Bundle {
  const { ok, errors } = verifyCer(bundle);
  // Sealing again would give an edited record a clean hash.
  if (!ok) throw new RangeError(`Only an intact record can be redacted: ${errors.join("; ")}.`);
  return sealCer(redactSnapshot(bundle.snapshot, paths), {
    createdAt: bundle.createdAt,
    signals: signalsOf(bundle),
    meta: provenanceOf(bundle, "placeholders", redactedAt),
  });
}

/** Listed, so that a member unknown to us starts hidden. */
const PUBLIC_MEMBERS = [
  ...["type", "protocolVersion", "executionSurface", "executionId", "timestamp", "sdkVersion", "appId"],
  ...["provider", "model", "modelVersion", "inputHash", "outputHash", "unreported"],
  ...["runId", "stepId", "stepIndex", "prevStepHash"],
];

/** Drops the prompt, input, output and signals, but keeps the content hashes, as the format's public reseal does. */
export function publicReseal(bundle: JsonObject, redactedAt: string): Bundle {
  const snapshot = snapshotOf(bundle);
  const parameters = pick(isObject(snapshot.parameters) ? snapshot.parameters : {}, [
    "temperature",
    "maxTokens",
    "topP",
    "seed",
  ]);
  return sealCer({ ...pick(snapshot, PUBLIC_MEMBERS), parameters } as unknown as Snapshot, {
    createdAt: String(bundle.createdAt),
    meta: provenanceOf(bundle, "content removed", redactedAt),
  });
}
