import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { isAppError } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { unpackLimit, type Limits } from "@/lib/core/limits";
import { readRowGroups } from "@/lib/formats/columnar/blob-rows";
import { detectSignal, type Detected } from "@/lib/formats/detect-signal";
import { describeProblem } from "@/lib/formats/problems";
import { SOURCES } from "@/lib/formats/sources/detect-source";
import { toStorable } from "@/lib/formats/text";
import { payloadOf } from "@/lib/formats/upss/batch-rows";
import { ImportOptions, type ImportPreview } from "../schemas";
import { openFile, type OpenedFile } from "./open-file";
import { findColumns, firstRows, planTable, readRow } from "./read-table";
import { withSpooledFile } from "./spool";
import type { Table } from "./table";

const SHOWN_ROWS = 6;

const FORMAT_TITLES = {
  observation: "UPSS observation",
  batch: "UPSS batch",
  operational: "signal-spec signal",
  "root-cause": "signal-spec root cause",
  remediation: "signal-spec remediation",
  validation: "signal-spec validation",
  context: "NexArt context signal",
  collection: "NexArt context collection",
};

const titleOf = (detected: Detected): string =>
  detected.kind === "mapped" ? `${SOURCES[detected.source].title} payload` : FORMAT_TITLES[detected.kind];
const shorten = (cell: unknown): string =>
  toStorable(typeof cell === "string" ? cell : (JSON.stringify(cell) ?? ""), 160);

async function describeTable(preview: ImportPreview, table: Table, options: ImportOptions): Promise<void> {
  const rows = await firstRows(table, SHOWN_ROWS);
  const cells = rows.map((row) => ("cells" in row ? row.cells.map(shorten) : []));
  Object.assign(preview, {
    format: table.description,
    isTable: true,
    sheets: table.sheets,
    header: table.header,
    rows: cells,
  });
  const columns = await findColumns(table, options);
  preview.chosen = { time: columns.time.name, values: columns.values.map(({ name }) => name) };
  // The preview does not wait for a stream to be named.
  const plan = await planTable(table, columns, { ...options, stream: options.stream ?? "preview" });
  preview.warnings = plan.warnings;
  preview.readings = rows.map((row) =>
    readRow(row, plan).map((reading) =>
      reading.ok
        ? { timestamp: reading.value.timestamp, value: reading.value.value }
        : { problem: reading.problems.map(describeProblem).join("; ") },
    ),
  );
}

async function describe(
  preview: ImportPreview,
  opened: OpenedFile,
  options: ImportOptions,
  limits: Limits,
): Promise<void> {
  if (opened.kind === "table") return describeTable(preview, opened.table, options);
  if (opened.kind === "traces") {
    preview.format = "Traces, which will appear under Traces";
    return;
  }
  if (opened.kind === "batch") {
    preview.format = `A UPSS batch in ${opened.format === "parquet" ? "Parquet" : "Arrow"}`;
    // The import itself says what is wrong with a damaged blob.
    const first = await readRowGroups(opened.format, opened.blob, unpackLimit(limits))
      .next()
      .catch(() => undefined);
    const rows =
      first?.done === false
        ? Array.from({ length: Math.min(first.value.count, SHOWN_ROWS) }, (_, row) =>
            payloadOf(first.value, row),
          )
        : [];
    preview.header = Object.keys(rows[0] ?? {});
    preview.rows = rows.map((row) => Object.values(row).map(shorten));
    return;
  }
  preview.format = opened.isExport ? "Signals exported as a table" : "Signals in JSON";
  preview.header = ["Format", "Content"];
  for await (const { parsed, text } of opened.items) {
    const detected = parsed.ok ? detectSignal(parsed.value) : parsed;
    const row = detected.ok
      ? [titleOf(detected.value), shorten(text.slice(0, 1000).replace(/\s+/g, " "))]
      : ["Not recognised", shorten(detected.problems.map(describeProblem).join("; "))];
    if (preview.rows.push(row) === SHOWN_ROWS) break;
  }
}

/** How a file, or the start of one, would be read. It stores nothing, and says as much as it can before a refusal. */
export async function previewFile(
  context: ProjectContext,
  content: AsyncIterable<Uint8Array>,
  input: unknown,
): Promise<ImportPreview> {
  authorise(context, "write");
  const options = parseInput(ImportOptions, input);
  return withSpooledFile(context, content, async (file) => {
    const preview: ImportPreview = {
      format: "Not recognised",
      isTable: false,
      header: [],
      rows: [],
      problems: [],
    };
    try {
      await describe(preview, await openFile(file, options, context.limits), options, context.limits);
    } catch (error) {
      if (!isAppError(error)) throw error;
      preview.problems = error.problems.length > 0 ? error.problems : [{ field: "", reason: error.message }];
    }
    return preview;
  });
}
