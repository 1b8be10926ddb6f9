// Signals are stored as they were received, and brought to their normal form as they are read.
import { sql, type SQL } from "drizzle-orm";
import type { ProjectAccess } from "@/lib/core/context";
import { microsOf } from "@/lib/core/sql";
import type { JsonObject } from "@/lib/formats/json";
import { describeProblem } from "@/lib/formats/problems";
import type { Outcome } from "@/lib/formats/report";
import { readOperationalSignal, type OperationalSignal } from "@/lib/formats/signal-spec/signal";
import { formatInstant } from "@/lib/formats/time";
import { rowId } from "@/lib/formats/upss/batch";
import { readObservationEvent, type ObservationEvent } from "@/lib/formats/upss/event";
import { maskObservation } from "@/lib/formats/upss/mask";
import { isRevealing } from "@/lib/governance/personal-data";

function accepted<Signal>(outcome: Outcome<Signal>): Signal {
  if (outcome.ok) return outcome.value;
  throw new Error(`A stored signal no longer parses: ${outcome.problems.map(describeProblem).join("; ")}`);
}

export function reviveObservation(text: string): ObservationEvent {
  return accepted(readObservationEvent(JSON.parse(text) as JsonObject));
}

export type StoredObservation = {
  time: string;
  event_key: string;
  batch_row: number | null;
  event_text: string | null;
  shared_text: string | null;
  stream_id: string;
  unit: string;
  value: number | null;
  uncertainty: number | null;
  quality: string | null;
  subject: string | null;
};

/** The columns of `StoredObservation`, from a row of observations named `point` and its series, `visible`. */
export function storedObservationColumns(projectId: number): SQL {
  return sql`
    ${microsOf(sql`point.observed_at`)} as time, point.event_key, point.batch_row, point.event_text,
    visible.stream_id, visible.unit, point.value, point.uncertainty, point.quality, point.subject,
    (select shared_text from batch_chunks
     where point.batch_row is not null and project_id = ${projectId} and key = point.event_key) as shared_text`;
}

/** Personal data comes masked, unless `reader` has it revealed. */
export function reviveStoredObservation(row: StoredObservation, reader?: ProjectAccess): ObservationEvent {
  const event = reviveUnmasked(row);
  return reader && isRevealing(reader) ? event : maskObservation(event);
}

function reviveUnmasked(row: StoredObservation): ObservationEvent {
  const { time, event_key, batch_row, event_text, shared_text, ...columns } = row;
  if (batch_row === null) return reviveObservation(event_text ?? "");
  const shared = JSON.parse(shared_text ?? "") as { id: string; data: JsonObject };
  const own = JSON.parse(event_text ?? "{}") as JsonObject;
  const data = { ...shared.data, ...own, ...columns, timestamp: formatInstant(BigInt(time)) };
  return accepted(readObservationEvent({ ...shared, id: rowId(shared.id, batch_row), data }));
}

interface StoredOperationalSignal {
  signalText: string;
  receivedAt: Date;
  status: string;
  rootCauseId: string | null;
}

/** With the status and root cause that triage has given it since. */
export function reviveOperationalSignal(row: StoredOperationalSignal): OperationalSignal {
  const given = {
    ...(JSON.parse(row.signalText) as JsonObject),
    status: row.status,
    root_cause_id: row.rootCauseId,
  };
  return accepted(readOperationalSignal(given, row.receivedAt.toISOString()));
}
