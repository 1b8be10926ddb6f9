// Stored signals of any kind, as the context signals that a record seals.
import type { ProjectContext } from "@/lib/core/context";
import { invalidField, isAppError } from "@/lib/core/errors";
import type { ContextSignalInput } from "@/lib/formats/context-signal";
import type { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import type { ObservationEvent } from "@/lib/formats/upss/event";
import { getContextCollection, getObservation, getOperationalSignal } from "@/lib/signals/get-signal";
import type { SignalReference } from "./schemas";

function fromObservation({ id, source, data }: ObservationEvent): ContextSignalInput {
  return { type: "observation", source, timestamp: data.timestamp, payload: { id, ...data } };
}

function fromOperationalSignal(signal: OperationalSignal): ContextSignalInput {
  return {
    type: signal.type,
    source: signal.source.name || signal.domain.name,
    timestamp: signal.observed_at,
    payload: signal,
  };
}

async function copyOf(context: ProjectContext, reference: SignalReference): Promise<ContextSignalInput[]> {
  switch (reference.kind) {
    case "observation":
      return [fromObservation(await getObservation(context, reference))];
    case "operational":
      return [fromOperationalSignal(await getOperationalSignal(context, reference.id))];
    case "context":
      // Their steps are numbered anew, among the record's other signals.
      return (await getContextCollection(context, reference.id)).signals.map(({ step, ...signal }) => signal);
  }
}

/** Read with the caller's own rights, so that nobody can seal, and then read, a signal hidden from them. */
export async function copyStoredSignals(
  context: ProjectContext,
  references: SignalReference[],
): Promise<ContextSignalInput[]> {
  const copies: ContextSignalInput[] = [];
  for (const [position, reference] of references.entries()) {
    try {
      copies.push(...(await copyOf(context, reference)));
    } catch (error) {
      const isAbsent = isAppError(error) && error.code === "NOT_FOUND";
      throw isAbsent
        ? invalidField(`storedSignals.${position}`, "names no stored signal that you may see")
        : error;
    }
  }
  return copies;
}
