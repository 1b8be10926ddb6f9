import type { Case } from "../support/case";
import { attest } from "./attest";
import { chart } from "./chart";
import { importMemory } from "./import-memory";
import { jsonLines } from "./json-lines";
import { lists } from "./lists";
import { otlp } from "./otlp";
import { pagesUnderLoad } from "./pages-under-load";
import { parquet } from "./parquet";
import { verify } from "./verify";
import { waterfall } from "./waterfall";

/** By the name that `--only` takes, in the order of the results. */
export const CASES: Record<string, Case> = {
  "json-lines": jsonLines,
  parquet,
  chart,
  otlp,
  attest,
  verify,
  waterfall,
  lists,
  "import-memory": importMemory,
  "pages-under-load": pagesUnderLoad,
};
