import { readFile } from "node:fs/promises";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { AppError } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { tooLarge } from "@/lib/core/limits";
import type { Report } from "@/lib/formats/report";
import { detectEncoding } from "@/lib/formats/text";
import { ingestSignals } from "../ingest-signals";
import { ImportOptions } from "../schemas";
import { importTable } from "./import-table";
import { withSpooledFile } from "./spool";

/** Takes a table of times and values, or signals as JSON or JSON Lines. The content decides which. */
export async function importFile(
  context: ProjectContext,
  content: AsyncIterable<Uint8Array>,
  input: unknown,
): Promise<Report> {
  authorise(context, "write");
  const options = parseInput(ImportOptions, input);
  return withSpooledFile(context, content, async (file) => {
    const headText = new TextDecoder(detectEncoding(file.head)).decode(file.head);
    if (/[\0-\x08]/.test(headText.slice(0, 512))) {
      throw new AppError(
        "UNSUPPORTED_MEDIA_TYPE",
        "This is not a text file. Save it as CSV, JSON or JSON Lines.",
      );
    }
    if (!/^\s*(\{|\[\s*[{\]])/.test(headText)) return importTable(context, { ...file, headText }, options);
    if (file.size > context.limits.bodyBytes) throw tooLarge("The JSON file", context.limits, "bodyBytes");
    return ingestSignals(context, { body: await readFile(file.path) });
  });
}
