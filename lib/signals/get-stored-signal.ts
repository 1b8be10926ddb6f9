import type { ProjectContext } from "@/lib/core/context";
import { isAppError } from "@/lib/core/errors";
import type { SignalReference, StoredSignal } from "@/lib/formats/evidence/signals";
import { getContextCollection, getObservation, getOperationalSignal } from "./get-signal";

export async function getStoredSignal(
  context: ProjectContext,
  reference: SignalReference,
): Promise<StoredSignal> {
  switch (reference.kind) {
    case "observation":
      return { kind: "observation", content: await getObservation(context, reference) };
    case "operational":
      return { kind: "operational", content: await getOperationalSignal(context, reference.id) };
    case "context":
      return { kind: "context", content: await getContextCollection(context, reference.id) };
  }
}

/** Undefined for one that does not exist, and for one that is hidden from the caller. */
export function findStoredSignal(
  context: ProjectContext,
  reference: SignalReference,
): Promise<StoredSignal | undefined> {
  return getStoredSignal(context, reference).catch((error: unknown) => {
    if (isAppError(error) && error.code === "NOT_FOUND") return undefined;
    throw error;
  });
}
