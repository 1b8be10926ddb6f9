// Reads a file exactly as an import would, with no database.
import { readFile } from "node:fs/promises";
import { orRefuse, parseInput } from "@/lib/core/input";
import { ReportBuilder, type Report, type ReportWatcher } from "@/lib/formats/report";
import { decodeText } from "@/lib/formats/text";
import { readTraceFile } from "@/lib/formats/traces/trace-file";
import type { DryRun } from "../dry-run";
import { Intake } from "../intake";
import { ImportOptions } from "../schemas";
import { bareEnvelope, storeBatch } from "../store-batch";
import { importTable } from "./import-table";
import type { FileItem } from "./json-file";
import { openFile } from "./open-file";
import { withSpooledFile, type SpooledFile } from "./spool";

/** A table can be checked before its stream is chosen. */
const ANY_STREAM = "org.example:unnamed";

const readText = async (file: SpooledFile, { encoding }: ImportOptions): Promise<string> =>
  orRefuse(decodeText(await readFile(file.path), encoding));

/** An item of a JSON document has only an index. This adds the line on which it starts. */
async function* withLines(
  items: AsyncIterable<FileItem>,
  readWhole: () => Promise<string>,
): AsyncGenerator<FileItem> {
  let text: string | undefined;
  let [counted, searched, line] = [0, 0, 1];
  for await (const item of items) {
    const start = item.line === undefined ? (text ??= await readWhole()).indexOf(item.text, searched) : -1;
    if (text === undefined || start < 0) {
      yield item;
      continue;
    }
    line += text.slice(counted, start).match(/\r\n?|\n/g)?.length ?? 0;
    [counted, searched] = [start, start + item.text.length];
    yield { ...item, line };
  }
}

async function check(
  run: DryRun,
  file: SpooledFile,
  options: ImportOptions,
  report: ReportBuilder,
): Promise<Report> {
  const opened = await openFile(file, options, run.limits);
  const { sha256 } = file;
  switch (opened.kind) {
    case "table": {
      const named = { ...options, stream: options.stream ?? ANY_STREAM };
      return importTable(run, { table: opened.table, sha256 }, named, report);
    }
    case "batch":
      await storeBatch(run, { envelope: bareEnvelope(sha256), blob: opened.blob, sha256 }, report);
      return report.build();
    case "traces": {
      const reading = { maxDepth: run.limits.jsonDepth, receivedAt: Date.now() };
      const items = orRefuse(readTraceFile(await readText(file, options), reading));
      for (const [index, { item, line }] of items.entries()) {
        if (!item.ok) report.reject({ index, line }, item.problems);
        else if ("span" in item.value || item.value.isSpan) report.count({ accepted: 1, duplicates: 0 });
      }
      return report.build();
    }
    case "signals": {
      const intake = new Intake(run, report);
      for await (const item of withLines(opened.items, () => readText(file, options))) await intake.add(item);
      return intake.finish();
    }
  }
}

/** What depends on stored data, such as a repeat or a stream's earlier unit, is not found. */
export async function validateFile(
  run: DryRun & { scratchDir: string },
  content: AsyncIterable<Uint8Array>,
  input: unknown,
  watcher?: ReportWatcher,
): Promise<Report> {
  const options = parseInput(ImportOptions, input);
  return withSpooledFile(run, content, (file) => check(run, file, options, new ReportBuilder(watcher)));
}
