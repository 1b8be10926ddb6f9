import { and, eq, sql } from "drizzle-orm";
import { z } from "zod";
import { contextCollections, contextSignals, operationalSignals } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { notFound } from "@/lib/core/errors";
import type { ContextSignal } from "@/lib/formats/context-signal";
import { digestKey } from "@/lib/formats/hash";
import type { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import { isStorable } from "@/lib/formats/text";
import { splitRowId } from "@/lib/formats/upss/batch";
import type { ObservationEvent } from "@/lib/formats/upss/event";
import { visibleSeries } from "@/lib/streams/stream-rows";
import { reviveContextSignal, visibleCollections } from "./context-rows";
import { chunkKey } from "./observation-rows";
import {
  reviveOperationalSignal,
  reviveStoredObservation,
  storedObservationColumns,
  type StoredObservation,
} from "./stored-signals";

/** By the source and id that a list gave it. */
export async function getObservation(
  context: ProjectContext,
  { source, id }: { source: string; id: string },
): Promise<ObservationEvent> {
  authorise(context, "read");
  const projectId = context.project.id;
  const points = sql`
    select ${storedObservationColumns(projectId)} from (${visibleSeries(context)}) as visible
    join observations as point on point.project_id = ${projectId} and point.series_id = visible.id`;
  const named = splitRowId(id);
  const asBatchRow =
    named &&
    sql`union all ${points}
    join batch_chunks as chunk on chunk.project_id = ${projectId} and chunk.key = point.event_key
    where chunk.key = ${chunkKey(source, named.envelopeId, named.row)} and batch_row = ${named.row}
      and observed_at between chunk.first_at and chunk.last_at`;
  const [row] = await context.db.execute<StoredObservation>(
    sql`${points} where batch_row is null and event_key = ${digestKey(source, id)} ${asBatchRow}`,
  );
  if (!row) throw notFound("observation");
  return reviveStoredObservation(row, context);
}

export async function getOperationalRow(
  context: ProjectContext,
  id: string,
): Promise<typeof operationalSignals.$inferSelect> {
  authorise(context, "read");
  const [row] = await context.db
    .select()
    .from(operationalSignals)
    .where(
      and(
        eq(operationalSignals.projectId, context.project.id),
        eq(operationalSignals.id, isStorable(id) ? id : ""),
      ),
    );
  if (!row) throw notFound("signal");
  return row;
}

export async function getOperationalSignal(context: ProjectContext, id: string): Promise<OperationalSignal> {
  return reviveOperationalSignal(await getOperationalRow(context, id));
}

/** Its signals are in order of step. */
export async function getContextCollection(
  context: ProjectContext,
  id: string,
): Promise<{ id: string; signals: ContextSignal[] }> {
  authorise(context, "read");
  if (!z.guid().safeParse(id).success) throw notFound("context collection");
  const rows = await context.db
    .select({ text: contextSignals.signalText })
    .from(contextSignals)
    .innerJoin(contextCollections, and(visibleCollections(context), eq(contextCollections.id, id)))
    .where(and(eq(contextSignals.projectId, context.project.id), eq(contextSignals.collectionId, id)))
    .orderBy(contextSignals.position);
  if (rows.length === 0) throw notFound("context collection");
  return { id, signals: rows.map(({ text }) => reviveContextSignal(text, context)) };
}
