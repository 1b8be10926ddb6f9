// Public sample files belong to other people, and so live beside the checkout.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const FOLDER = join(import.meta.dirname, "../../../shared/data");

export const hasSharedData = existsSync(FOLDER);
export const NO_SHARED_DATA = "Conformance tests need the sample files in ../shared/data.";

if (!hasSharedData && process.env.CI === "true") throw new Error(NO_SHARED_DATA);
if (!hasSharedData) console.warn(`${NO_SHARED_DATA} They are skipped.`);

export const sharedPath = (name: string) => join(FOLDER, name);
export const sharedText = (name: string) => readFileSync(sharedPath(name), "utf8");

/** The entries of one section of a folder's expected.json. None if the files are absent. */
export function expectations(folder: string, section: string): [string, Record<string, never>][] {
  return hasSharedData ? Object.entries(JSON.parse(sharedText(`${folder}/expected.json`))[section]) : [];
}
