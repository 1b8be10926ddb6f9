import { randomUUID } from "node:crypto";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { invalidField } from "@/lib/core/errors";
import { digestKey } from "@/lib/formats/hash";
import type { Position, Report, ReportBuilder } from "@/lib/formats/report";
import { streamIdWarnings, wrapObservation } from "@/lib/formats/upss/event";
import { SCHEMA_VERSION } from "@/lib/formats/upss/observation";
import { isStoring, type IntakeContext } from "../dry-run";
import type { ImportOptions } from "../schemas";
import { BATCH_SIZE, storeObservations, type ReceivedObservation, type Wording } from "../store-observations";
import { findOverlap } from "./find-overlap";
import { findColumns, isRepeatedHeader, planTable, readRow, type TablePlan } from "./read-table";
import type { Table } from "./table";

/** The option that can have made each field of a row differ from the first time. */
const OPTION_OF: Record<string, string> = { timestamp: "zone", value: "decimal", subject: "subjectColumn" };

const OF_TABLES: Wording = {
  unitField: "unit",
  warnOfChange(report, position, fields) {
    for (const field of fields) {
      report.warnOnce(`changed ${field}`, position, () => [
        {
          field: OPTION_OF[field] ?? field,
          reason: `had no effect: this file was imported before with another ${field}, which its rows keep`,
        },
      ]);
    }
  },
};

/** A file that has grown is a new file, whose old rows would be counted twice. */
async function withOverlapHandled(
  context: ProjectContext,
  batch: ReceivedObservation[],
  { source, plan, report }: { source: string; plan: TablePlan; report: ReportBuilder },
): Promise<ReceivedObservation[]> {
  const overlap = await findOverlap(context, batch, source);
  const isSkipped = (row: ReceivedObservation): boolean =>
    plan.options.overlap === "skip" && overlap.get(row)?.isSame === true;
  for (const [row, { isSame }] of overlap) {
    if (isSkipped(row)) continue;
    const remedy = isSame
      ? "; set overlap to skip to leave out rows that are already there"
      : " with another value";
    report.warnOnce(`overlap ${isSame} ${row.event.data.stream_id}`, row.position, () => [
      {
        field: plan.columns.time.name,
        reason: `${row.event.data.timestamp} is already in the stream${remedy}. This row, and any more like it, is stored as well`,
      },
    ]);
  }
  const kept = batch.filter((row) => !isSkipped(row));
  report.count({ accepted: 0, duplicates: batch.length - kept.length });
  return kept;
}

/** Each value becomes a UPSS event whose id depends only on the file, the stream, the column and the row. */
export async function importTable(
  context: IntakeContext,
  { table, sha256 }: { table: Table; sha256: string },
  given: ImportOptions,
  report: ReportBuilder,
): Promise<Report> {
  if (given.overlap === "skip" && isStoring(context)) authorise(context, "read");
  const columns = await findColumns(table, given);
  if (given.stream === undefined && !columns.stream)
    throw invalidField("stream", "is required for a table: name the stream to add it to");
  const plan = await planTable(table, columns, given);

  report.warn({ index: 0 }, plan.warnings);

  const source = `urn:attestary:import:sha256:${sha256}`;
  const time = new Date().toISOString();
  const shared = {
    classification: given.classification,
    provenance_id: randomUUID(),
    schema_version: SCHEMA_VERSION,
  } as const;
  // One workbook can hold several tables.
  const sheet = table.sheet === undefined ? [] : [table.sheet];
  const batch: ReceivedObservation[] = [];
  const recentTimes = new Set<string>();
  const commit = async (): Promise<void> => {
    recentTimes.clear();
    if (!isStoring(context)) return report.count({ accepted: batch.splice(0).length, duplicates: 0 });
    const rows = await withOverlapHandled(context, batch.splice(0), { source, plan, report });
    await storeObservations(context, rows, report, OF_TABLES);
  };

  let index = 0;
  for await (const row of table.rows()) {
    if (isRepeatedHeader(row, plan)) continue;
    const position: Position = { index: index++, line: row.line };
    for (const reading of readRow(row, plan)) {
      if (!reading.ok) {
        report.reject(
          { ...position, text: "cells" in row ? row.cells.join(table.delimiter ?? ",") : "" },
          reading.problems,
        );
        continue;
      }
      const { column, ...fields } = reading.value;
      const { stream_id, timestamp, subject = "", value } = fields;
      report.warnOnce("namespace", position, () => streamIdWarnings(stream_id, "stream"));
      const moment = `${stream_id}\0${subject}\0${timestamp}`;
      if (recentTimes.has(moment))
        report.warn(position, [
          { field: columns.time.name, reason: `repeats ${timestamp}; both rows are kept` },
        ]);
      recentTimes.add(moment);
      const event = wrapObservation(
        { ...fields, ...shared, quality: value === null ? "MISSING" : undefined },
        { id: `${digestKey(stream_id, column, ...sheet)}:${position.index}`, source, time },
      );
      batch.push({ position, event, text: JSON.stringify(event) });
    }
    if (batch.length < BATCH_SIZE) continue;
    await commit();
    report.showProgress("cells" in row ? row.fraction : undefined);
  }
  await commit();
  return report.build();
}
