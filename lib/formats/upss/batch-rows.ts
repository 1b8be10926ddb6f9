// The rows of a Parquet or Arrow batch, as observations.
import { ColumnTime, rowOf, type RowGroup } from "../columnar/row-group";
import { isObject, parseJson, type JsonObject } from "../json";
import type { Outcome } from "../report";
import { isRepresentable, toMicros } from "../time";
import { payloadWarnings, readPayload } from "./event";
import type { Point } from "./observation";
import { FIELDS, hasPlainFields, plainInstant } from "./plain";

/** Columnar readers give 64-bit integers as `bigint`, which JSON cannot write. */
function toJsonValue(cell: unknown): unknown {
  if (typeof cell === "bigint") return Number.isSafeInteger(Number(cell)) ? Number(cell) : String(cell);
  if (typeof cell !== "object") return cell;
  if (cell instanceof ColumnTime) return cell.toString();
  if (cell instanceof Date) return cell.toJSON();
  if (Array.isArray(cell)) return cell.map(toJsonValue);
  if (!isObject(cell)) return cell;
  return Object.fromEntries(Object.entries(cell).map(([key, member]) => [key, toJsonValue(member)]));
}

const toField = (cell: unknown): unknown =>
  cell == null || Number.isNaN(cell) ? undefined : toJsonValue(cell);

/** A nested field may come as JSON text. */
function toNestedField(cell: unknown): unknown {
  const field = toField(cell);
  const parsed = typeof field === "string" ? parseJson(field) : undefined;
  return parsed?.ok ? parsed.value : field;
}

/** A row as the payload that JSON would have carried. */
export function payloadOf(group: RowGroup, row: number): JsonObject {
  const payload = rowOf(group, row);
  for (const [name, cell] of Object.entries(payload)) {
    const field = name === "tags" || name === "entity_references" ? toNestedField(cell) : toField(cell);
    if (field !== undefined || name === "value") payload[name] = field ?? null;
    else delete payload[name];
  }
  return payload;
}

/** Through the schema, which also mends slips and words refusals. */
export function checkRow(group: RowGroup, row: number, subject: string | undefined): Outcome<Point> {
  const outcome = readPayload(payloadOf(group, row), subject);
  if (!outcome.ok) return outcome;
  const { timestamp, ...data } = outcome.value;
  return { ...outcome, value: { time: toMicros(timestamp), data } };
}

/** A run of equal texts is parsed once, and gives one object, which a chunk then stores once. */
function nestedColumn(cells: ArrayLike<unknown> | undefined): (row: number) => unknown {
  let [lastCell, lastField]: unknown[] = [];
  return (row) => {
    const cell = cells?.[row];
    if (cell !== lastCell) [lastCell, lastField] = [cell, toNestedField(cell)];
    return lastField;
  };
}

/** Gives what `checkRow` gives, but takes a plain row straight from the columns. */
export function rowReader(group: RowGroup, subject: string | undefined): (row: number) => Outcome<Point> {
  const isPlain = group.columns.has("value") && [...group.columns.keys()].every((name) => FIELDS.has(name));
  if (!isPlain) return (row) => checkRow(group, row, subject);
  const cells = Object.fromEntries(group.columns);
  const [tags, references] = [nestedColumn(cells.tags), nestedColumn(cells.entity_references)];

  return (row) => {
    const stamp = cells.timestamp?.[row];
    const time = stamp instanceof ColumnTime ? stamp.time : plainInstant(stamp);
    const data: JsonObject = {
      stream_id: toField(cells.stream_id?.[row]),
      unit: toField(cells.unit?.[row]),
      value: toField(cells.value?.[row]) ?? null,
      provenance_id: toField(cells.provenance_id?.[row]),
      schema_version: toField(cells.schema_version?.[row]),
      classification: toField(cells.classification?.[row]),
      subject: toField(cells.subject?.[row]) ?? subject,
      quality: toField(cells.quality?.[row]),
      uncertainty: toField(cells.uncertainty?.[row]),
      pii: toField(cells.pii?.[row]),
      context_text: toField(cells.context_text?.[row]),
      event_type: toField(cells.event_type?.[row]),
      entity_references: references(row),
      tags: tags(row),
    };
    return time !== undefined && isRepresentable(time) && hasPlainFields(data)
      ? { ok: true, value: { time, data }, warnings: payloadWarnings(data) }
      : checkRow(group, row, subject);
  };
}
