import type { Case } from "../support/case";
import { jsonLines } from "./json-lines";

/** By the name that `--only` takes, in the order of the results. */
export const CASES: Record<string, Case> = {
  "json-lines": jsonLines,
};
