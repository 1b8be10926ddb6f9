import { sql } from "drizzle-orm";
import { arrayParam } from "@/db/client";
import { contextCollections } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { Collector } from "@/lib/formats/context-collection";
import { identifySealed } from "@/lib/formats/evidence/signals";
import { digestKey } from "@/lib/formats/hash";
import type { Position, ReportBuilder } from "@/lib/formats/report";
import { toStorable } from "@/lib/formats/text";
import { classificationOf } from "@/lib/records/record-columns";
import { isStoring, type IntakeContext } from "./dry-run";

export interface ReceivedCollection {
  position: Position;
  collector: Collector;
  text: string;
}

export const collectionId = (collector: Collector): string => digestKey(collector.identity);

/** A report counts its signals. They have no ids, so only a whole collection can be a repeat. */
export async function storeContextCollection(
  context: IntakeContext,
  { position, collector, text }: ReceivedCollection,
  report: ReportBuilder,
): Promise<void> {
  const { signals } = collector;
  if (signals.length === 0) return;
  if (!isStoring(context)) return report.count({ accepted: signals.length, duplicates: 0 });
  const { db, project } = context;
  const id = collectionId(collector);
  const title = toStorable(
    signals
      .slice(0, 20)
      .map(({ type }) => type)
      .join(" → "),
    160,
  );

  const isNew = await inTransaction(db, async (tx) => {
    const claimed = await tx
      .insert(contextCollections)
      .values({
        projectId: project.id,
        id,
        size: signals.length,
        classification: classificationOf(signals),
        title,
        receivedText: text,
      })
      .onConflictDoNothing()
      .returning({ id: contextCollections.id });
    if (claimed.length === 0) return false;
    const texts = arrayParam(
      signals.map((signal) => JSON.stringify(signal)),
      "text",
    );
    const keys = arrayParam(
      signals.map((signal) => identifySealed(signal).key),
      "uuid",
    );
    await tx.execute(sql`
      insert into context_signals (project_id, collection_id, signal_text, content_key, position)
      select ${project.id}::int, ${id}::uuid, * from unnest(${texts}, ${keys}) with ordinality`);
    return true;
  });

  report.count({ accepted: isNew ? signals.length : 0, duplicates: isNew ? 0 : signals.length });
  if (!isNew && collector.hasUndated) {
    report.warn(position, [
      { field: "timestamp", reason: "is missing, so this run cannot be told from an earlier one like it" },
    ]);
  }
}
