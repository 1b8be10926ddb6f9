// Signals are stored as they were received, and brought to their normal form as they are read.
import type { JsonObject } from "@/lib/formats/json";
import { describeProblem } from "@/lib/formats/problems";
import type { Outcome } from "@/lib/formats/report";
import { readOperationalSignal, type OperationalSignal } from "@/lib/formats/signal-spec/signal";
import { readObservationEvent, type ObservationEvent } from "@/lib/formats/upss/event";

function accepted<Signal>(outcome: Outcome<Signal>): Signal {
  if (outcome.ok) return outcome.value;
  throw new Error(`A stored signal no longer parses: ${outcome.problems.map(describeProblem).join("; ")}`);
}

export function reviveObservation(text: string): ObservationEvent {
  return accepted(readObservationEvent(JSON.parse(text) as JsonObject));
}

export function reviveOperationalSignal(text: string, receivedAt: Date): OperationalSignal {
  return accepted(readOperationalSignal(JSON.parse(text) as JsonObject, receivedAt.toISOString()));
}
