import { readFile } from "node:fs/promises";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { ReportBuilder, type Report, type ReportWatcher } from "@/lib/formats/report";
import { DEFAULT_MAPPING } from "@/lib/formats/sources/mapping";
import { SIGNAL_COLUMN } from "@/lib/formats/table/csv-text";
import { importTraceFile } from "@/lib/traces/import-trace-file";
import { Intake } from "../intake";
import { ImportOptions } from "../schemas";
import { bareEnvelope, storeBatch } from "../store-batch";
import { BATCH_SIZE } from "../store-observations";
import { importTable } from "./import-table";
import { openFile } from "./open-file";
import { withSpooledFile, type SpooledFile } from "./spool";

async function importOpened(
  context: ProjectContext,
  file: SpooledFile,
  options: ImportOptions,
  report: ReportBuilder,
): Promise<Report> {
  const opened = await openFile(file, options, context.limits);
  const { sha256 } = file;
  if (opened.kind === "traces") return importTraceFile(context, await readFile(file.path), options);
  if (opened.kind === "table") return importTable(context, { table: opened.table, sha256 }, options, report);
  if (opened.kind === "batch") {
    await storeBatch(context, { envelope: bareEnvelope(sha256), blob: opened.blob, sha256 }, report);
    return report.build();
  }
  if (opened.isExport)
    report.warn({ index: 0 }, [
      { field: SIGNAL_COLUMN, reason: "is the only column that is read from an export" },
    ]);
  const intake = new Intake(context, report, { ...DEFAULT_MAPPING, domain: options.domain });
  for await (const item of opened.items) {
    await intake.add(item);
    if ((item.index + 1) % BATCH_SIZE === 0) report.showProgress(item.fraction);
  }
  return intake.finish();
}

/** Takes a table of times and values, a Parquet or Arrow batch, or signals or traces as JSON or JSON Lines. */
export async function importFile(
  context: ProjectContext,
  content: AsyncIterable<Uint8Array>,
  input: unknown,
  watcher?: ReportWatcher,
): Promise<Report> {
  authorise(context, "write");
  const options = parseInput(ImportOptions, input);
  return withSpooledFile(context, content, (file) =>
    importOpened(context, file, options, new ReportBuilder(watcher)),
  );
}
