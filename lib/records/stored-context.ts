import type { ProjectContext } from "@/lib/core/context";
import { invalidField } from "@/lib/core/errors";
import type { ContextSignalInput } from "@/lib/formats/context-signal";
import { asContextSignals, type SignalReference } from "@/lib/formats/evidence/signals";
import { findStoredSignal } from "@/lib/signals/get-stored-signal";

/** Read with the caller's own rights, so that nobody can seal, and then read, a signal hidden from them. */
export async function copyStoredSignals(
  context: ProjectContext,
  references: SignalReference[],
): Promise<ContextSignalInput[]> {
  const copies: ContextSignalInput[] = [];
  for (const [position, reference] of references.entries()) {
    const stored = await findStoredSignal(context, reference);
    if (!stored) throw invalidField(`storedSignals.${position}`, "names no stored signal that you may see");
    copies.push(...asContextSignals(stored));
  }
  return copies;
}
