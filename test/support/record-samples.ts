import { expectations } from "./shared-data";

/** Where the verdict does not follow from the plain result. */
const VERDICTS = {
  "upstream/redacted-reseal.json": "intact",
  "derived/redacted-reseal-no-context.json": "intact",
  "derived/duplicate-key.json": "failed",
  "derived/wrong-bundle-type.json": "unsupported",
  "derived/unknown-protocol.json": "unsupported",
};

/** Every public sample that can be verified, with the verdict due once the keys that it names are trusted. */
export const recordSamples = expectations("cer", "files")
  .filter(([, { kind }]) => ["bundle", "package", "attest-exchange", "project-bundle"].includes(kind))
  .map(([file, expected]) => ({
    ...expected,
    file,
    verdict: VERDICTS[file] ?? (!expected.ok ? "failed" : expected.keys ? "verified" : "intact"),
  }));
