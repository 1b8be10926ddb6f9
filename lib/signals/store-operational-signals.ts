import { operationalSignals } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { ProjectContext } from "@/lib/core/context";
import type { Position, ReportBuilder } from "@/lib/formats/report";
import { contentKey, type OperationalSignal } from "@/lib/formats/signal-spec/signal";
import { formatInstant, toMicros } from "@/lib/formats/time";

export interface ReceivedOperationalSignal {
  position: Position;
  text: string;
  signal: OperationalSignal;
}

/** A signal is a repeat when its id, or its source, summary and time together, are known. */
export async function storeOperationalSignals(
  { db, project }: ProjectContext,
  received: ReceivedOperationalSignal[],
  { receivedAt, report }: { receivedAt: Date; report: ReportBuilder },
): Promise<void> {
  if (received.length === 0) return;
  const rows = received.map(({ text, signal }) => ({
    projectId: project.id,
    id: signal.id,
    contentKey: contentKey(signal),
    type: signal.type,
    severity: signal.severity,
    status: signal.status,
    observedAt: formatInstant(toMicros(signal.observed_at)),
    receivedAt,
    signalText: text,
  }));
  const stored = await inTransaction(db, (tx) =>
    tx.insert(operationalSignals).values(rows).onConflictDoNothing().returning({ id: operationalSignals.id }),
  );
  report.count({ accepted: stored.length, duplicates: rows.length - stored.length });
}
