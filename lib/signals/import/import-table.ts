import { randomUUID } from "node:crypto";
import type { ProjectContext } from "@/lib/core/context";
import { invalidField } from "@/lib/core/errors";
import { orRefuse } from "@/lib/core/input";
import { digestKey } from "@/lib/formats/hash";
import { refuse, type Parsed } from "@/lib/formats/problems";
import { ReportBuilder, type Report } from "@/lib/formats/report";
import { readTimeCell, readValueCell } from "@/lib/formats/table/cells";
import { detectLayout, type TableLayout } from "@/lib/formats/table/layout";
import { formatInstant } from "@/lib/formats/time";
import { streamIdWarnings, wrapObservation } from "@/lib/formats/upss/event";
import { SCHEMA_VERSION, type Observation } from "@/lib/formats/upss/observation";
import type { ImportOptions } from "../schemas";
import { BATCH_SIZE, storeObservations, type ReceivedObservation } from "../store-observations";
import type { SpooledFile } from "./spool";
import { readTableRows, type TableRow } from "./table-rows";

type Reading = Pick<Observation, "timestamp" | "value" | "quality">;

function readRow(row: TableRow, layout: TableLayout, options: ImportOptions): Parsed<Reading> {
  if ("unreadable" in row) return refuse("", row.unreadable);
  const [timeCell, valueCell] = [row.cells[layout.time.position], row.cells[layout.value.position]];
  // An unquoted decimal comma splits a number in two, and its first half would pass for the value.
  const overflows = row.cells.slice(layout.columnCount).some((cell) => cell !== "");
  if (timeCell === undefined || valueCell === undefined || overflows) {
    return refuse("", `The header has ${layout.columnCount} columns, but this row has ${row.cells.length}.`);
  }
  // A stray quotation mark joins the rows after it into one cell.
  const swallowed = row.cells
    .flatMap((cell) => cell.split("\n").slice(1))
    .filter(
      (line) => readTimeCell(line.split(layout.delimiter)[layout.time.position]?.trim() ?? "", "UTC", "").ok,
    );
  if (swallowed.length > 0) {
    return refuse(
      "",
      `A quotation mark joins this row and the ${swallowed.length} before it into one; none of them was imported.`,
    );
  }
  const time = readTimeCell(timeCell, options.zone, layout.time.name);
  if (!time.ok) return time;
  const reading = readValueCell(valueCell, options.decimal, layout.value.name);
  if (!reading.ok) return reading;
  const { value } = reading;
  return {
    ok: true,
    value: { timestamp: formatInstant(time.value), value, quality: value === null ? "MISSING" : undefined },
  };
}

/** Each row becomes a UPSS event whose id depends only on the file, the stream, the column and the row. */
export async function importTable(
  context: ProjectContext,
  file: SpooledFile & { headText: string },
  options: ImportOptions,
): Promise<Report> {
  const layout = orRefuse(detectLayout(file.headText, options));
  const { stream, unit, classification } = options;
  if (stream === undefined)
    throw invalidField("stream", "is required for a table: name the stream to add it to");

  const report = new ReportBuilder();
  report.warn({ index: 0 }, streamIdWarnings(stream, "stream"));
  const source = `urn:attestary:import:sha256:${file.sha256}`;
  const idPrefix = digestKey(stream, layout.value.name);
  const time = new Date().toISOString();
  const shared = { stream_id: stream, unit, classification, provenance_id: randomUUID() };

  const batch: ReceivedObservation[] = [];
  const recentTimes = new Set<string>();
  let index = 0;
  for await (const row of readTableRows(file, layout, context.limits.itemBytes)) {
    const position = { index: index++, line: row.line };
    const reading = readRow(row, layout, options);
    if (!reading.ok) {
      report.reject(position, reading.problems);
      continue;
    }
    const { timestamp } = reading.value;
    if (recentTimes.has(timestamp)) {
      report.warn(position, [
        { field: layout.time.name, reason: `repeats ${timestamp}; both rows are kept` },
      ]);
    }
    const event = wrapObservation(
      { ...reading.value, ...shared, schema_version: SCHEMA_VERSION },
      { id: `${idPrefix}:${position.index}`, source, time },
    );
    batch.push({ position, event, text: JSON.stringify(event) });
    if (batch.length === BATCH_SIZE) {
      await storeObservations(context, batch.splice(0), report);
      recentTimes.clear();
    }
    recentTimes.add(timestamp);
  }
  await storeObservations(context, batch, report);
  if (index === 0) throw invalidField("", "The file has a header but no rows.");
  return report.build();
}
