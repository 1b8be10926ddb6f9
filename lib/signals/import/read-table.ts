// From a table's rows to readings, with the columns chosen and the conventions settled.
import type { z } from "zod";
import { errorFromProblems, invalidField } from "@/lib/core/errors";
import { orRefuse } from "@/lib/core/input";
import { parseWith, quote, refuse, type Parsed, type Problem } from "@/lib/formats/problems";
import { chooseColumns, type Column, type Columns } from "@/lib/formats/table/columns";
import { plainName } from "@/lib/formats/table/header";
import { readValueCell, type Cell } from "@/lib/formats/table/numbers";
import { Survey } from "@/lib/formats/table/survey";
import { looksLikeTime, readTimeCell } from "@/lib/formats/table/times";
import { formatInstant } from "@/lib/formats/time";
import { Observation, StreamId } from "@/lib/formats/upss/observation";
import type { ImportOptions } from "../schemas";
import { PassedOver } from "./passed-over";
import type { Table, TableRow } from "./table";
import { UNDECODED } from "./text-file";

/** The survey goes on past this many rows only while a question is open. */
const SURVEYED_ROWS = 2000;
const SAMPLED_ROWS = 10;

export interface TablePlan {
  table: Table;
  columns: Columns;
  /** With the conventions that the file itself has settled. */
  options: ImportOptions;
  warnings: Problem[];
}

export type Reading = Pick<Observation, "timestamp" | "value" | "stream_id" | "subject" | "unit"> & {
  column: string;
};

function timeCell(cells: Cell[], { time, clock }: Columns): Cell {
  const date = cells[time.position] ?? "";
  return clock ? `${String(date).replace(/ 00:00:00$/, "")} ${cells[clock.position] ?? ""}` : date;
}

export async function firstRows(table: Table, count: number): Promise<TableRow[]> {
  const rows: TableRow[] = [];
  for await (const row of table.rows()) if (rows.push(row) === count) break;
  return rows;
}

export async function findColumns(table: Table, options: ImportOptions): Promise<Columns> {
  const rows = await firstRows(table, SAMPLED_ROWS);
  if (rows.length === 0) throw invalidField("", "The file has a header but no rows.");
  // The first row may be one of units, or spoilt.
  const sample = rows
    .map((row) => ("cells" in row ? row.cells : []))
    .find((cells) => cells.some(looksLikeTime));
  return orRefuse(chooseColumns(table.header, options, sample));
}

/** Refuses, before anything is stored, a file that could be read in two ways. */
export async function planTable(table: Table, columns: Columns, options: ImportOptions): Promise<TablePlan> {
  const survey = new Survey(options, table.delimiter);
  const naming = [columns.stream, columns.subject, columns.unit].flatMap((column) => column?.position ?? []);
  const streamNames = columns.values.length > 1 ? columns.values.map(({ name }) => name) : [];
  const passedOver = new PassedOver(columns.passedOver, options);
  let seen = 0;
  for await (const row of table.rows()) {
    if (!("cells" in row)) break;
    const { cells, line } = row;
    survey.add({
      line,
      time: timeCell(cells, columns),
      values: columns.values.map(({ position }) => cells[position] ?? ""),
    });
    if (passedOver.isNeeded && looksLikeTime(cells[columns.time.position] ?? "")) passedOver.add(cells);
    const garbled = [...streamNames, ...naming.map((position) => String(cells[position]))].find((name) =>
      name.includes(UNDECODED),
    );
    if (garbled && !options.encoding)
      throw invalidField(
        "encoding",
        `must be set, to windows-1252 for example: ${quote(garbled)} is not valid UTF-8`,
      );
    if (++seen % SURVEYED_ROWS === 0 && !survey.isOpen && !columns.passedOver.unit) break;
  }
  const questions = [...survey.questions, ...passedOver.questions];
  if (questions.length > 0) throw errorFromProblems("INVALID_REQUEST", questions);
  return { table, columns, options: { ...options, ...survey.conventions }, warnings: passedOver.warnings };
}

/** Files that were joined end to end repeat their header. */
export function isRepeatedHeader(row: TableRow, { table }: TablePlan): boolean {
  return (
    "cells" in row &&
    table.header.every((name, position) => plainName(name) === plainName(row.cells[position] ?? ""))
  );
}

function checkShape(cells: Cell[], { table: { header, delimiter }, columns }: TablePlan): Parsed<Cell[]> {
  const isShort = [columns.time, ...columns.values].some(({ position }) => position >= cells.length);
  // An unquoted decimal comma splits a number in two, and its first half would pass for the value.
  if (isShort || cells.slice(header.length).some((cell) => cell !== ""))
    return refuse("", `The header has ${header.length} columns, but this row has ${cells.length}.`);
  if (delimiter === undefined) return { ok: true, value: cells };
  // A stray quotation mark joins the rows after it into one cell.
  const swallowed = cells
    .flatMap((cell) => String(cell).split("\n").slice(1))
    .filter((line) => looksLikeTime(line.split(delimiter)[columns.time.position]?.trim() ?? ""));
  return swallowed.length === 0
    ? { ok: true, value: cells }
    : refuse(
        "",
        `A quotation mark joins this row and the ${swallowed.length} before it into one; none of them was imported.`,
      );
}

function readName(
  cells: Cell[],
  column: Column | undefined,
  schema: z.ZodType<string | undefined> = Observation.shape.subject,
): Parsed<string | undefined> {
  const name = column && String(cells[column.position] ?? "");
  if (!column || !name) return { ok: true, value: undefined };
  if (name.includes(UNDECODED)) return refuse(column.name, `is not valid text: ${quote(name)}; set encoding`);
  return parseWith(schema, name, [column.name]);
}

/** `com.example` and `low` give `com.example:low`; `com.example:level` and `low` give `com.example:level.low`. */
function joinStreamName(parts: (string | undefined)[]): string {
  return parts
    .filter((part) => part !== undefined)
    .reduce((name, part) => (name ? `${name}${name.includes(":") ? "." : ":"}${part}` : part), "");
}

/** One outcome for each value column, so that a bad cell spoils only itself; or one for a row that is bad as a whole. */
export function readRow(row: TableRow, plan: TablePlan): Parsed<Reading>[] {
  if ("unreadable" in row) return [refuse("", row.unreadable)];
  const { columns, options } = plan;
  const { cells } = row;
  const shape = checkShape(cells, plan);
  if (!shape.ok) return [shape];
  const time = readTimeCell(timeCell(cells, columns), options, columns.time.name);
  if (!time.ok) return [time];
  const [stream, subject] = [readName(cells, columns.stream), readName(cells, columns.subject)];
  if (!stream.ok) return [stream];
  if (!subject.ok) return [subject];
  if (columns.stream && !stream.value)
    return [refuse(columns.stream.name, "is empty, and so names no stream")];

  const ownUnit = readName(cells, columns.unit, Observation.shape.unit);
  if (!ownUnit.ok) return [ownUnit];

  const { decimal } = options;
  const unit = ownUnit.value ?? options.unit;
  const timestamp = formatInstant(time.value);
  return columns.values.map(({ name, position }) => {
    const value = readValueCell(
      cells[position] ?? "",
      { decimal, unit, delimiter: plan.table.delimiter },
      name,
    );
    if (!value.ok) return value;
    const streamName = joinStreamName([
      options.stream,
      stream.value,
      columns.values.length > 1 ? name : undefined,
    ]);
    const id = parseWith(StreamId, streamName, ["stream"]);
    if (!id.ok) return id;
    return {
      ok: true,
      value: {
        timestamp,
        value: value.value,
        unit,
        stream_id: id.value,
        subject: subject.value,
        column: name,
      },
    };
  });
}
