import type { Case } from "../support/case";
import { chart } from "./chart";
import { importMemory } from "./import-memory";
import { jsonLines } from "./json-lines";
import { pagesUnderLoad } from "./pages-under-load";
import { parquet } from "./parquet";

/** By the name that `--only` takes, in the order of the results. */
export const CASES: Record<string, Case> = {
  "json-lines": jsonLines,
  parquet,
  chart,
  "import-memory": importMemory,
  "pages-under-load": pagesUnderLoad,
};
