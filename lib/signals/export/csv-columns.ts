import { valueAt } from "@/lib/formats/sources/fields";
import { SIGNAL_COLUMN, toCsv } from "@/lib/formats/table/csv-text";
import type { SignalKind } from "../schemas";

/** For people to read, as dotted paths. The last column holds everything. */
const COLUMNS: Record<SignalKind, string[]> = {
  observation: [
    "data.timestamp",
    "data.stream_id",
    "data.value",
    "data.unit",
    "data.subject",
    "data.quality",
    "data.uncertainty",
    "data.classification",
    "data.provenance_id",
    "source",
    "id",
  ],
  operational: [
    "observed_at",
    "summary",
    "severity",
    "status",
    "type",
    "source.name",
    "source.external_id",
    "domain.name",
    "tags",
    "description",
    "root_cause_id",
    "id",
  ],
  context: ["step", "timestamp", "type", "source", "actor", "status", "payload"],
  "root-cause": [
    "title",
    "status",
    "severity",
    "owner_team",
    "first_seen",
    "last_seen",
    "impact.signal_count",
    "id",
  ],
  remediation: ["title", "status", "owner_team", "deployed_at", "root_cause_ids", "id"],
  validation: [
    "observed_at",
    "type",
    "baseline_signal_rate",
    "current_signal_rate",
    "reduction_percent",
    "id",
  ],
};

export function csvHeader(kind: SignalKind): string {
  return toCsv([[...COLUMNS[kind].map((path) => path.replace(/^data\./, "")), SIGNAL_COLUMN]]);
}

/** In ASCII, so that the signal survives a spreadsheet that saves in a legacy code page. */
function asciiJson(signal: object): string {
  return JSON.stringify(signal).replace(
    /[^ -~]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A context collection takes a row for each signal, and is held whole in the first. */
export function csvRows(kind: SignalKind, item: object): string {
  const parts =
    "signals" in item && Array.isArray(item.signals) && kind === "context"
      ? (item.signals as object[])
      : [item];
  return toCsv(
    parts.map((part, index) => [
      ...COLUMNS[kind].map((path) => valueAt(part, ...path.split("."))),
      index === 0 ? asciiJson(item) : "",
    ]),
  );
}
