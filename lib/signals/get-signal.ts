import { and, eq, sql } from "drizzle-orm";
import { observations, operationalSignals } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { notFound } from "@/lib/core/errors";
import { digestKey } from "@/lib/formats/hash";
import type { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import { isStorable } from "@/lib/formats/text";
import type { ObservationEvent } from "@/lib/formats/upss/event";
import { visibleSeries } from "@/lib/streams/stream-rows";
import { reviveObservation, reviveOperationalSignal } from "./stored-signals";

/** By the source and id that a list gave it. */
export async function getObservation(
  context: ProjectContext,
  { source, id }: { source: string; id: string },
): Promise<ObservationEvent> {
  authorise(context, "read");
  const [row] = await context.db
    .select({ text: observations.eventText })
    .from(observations)
    .where(
      and(
        eq(observations.projectId, context.project.id),
        eq(observations.eventKey, digestKey(source, id)),
        sql`${observations.seriesId} in (select id from (${visibleSeries(context)}) as visible)`,
      ),
    );
  if (!row) throw notFound("observation");
  return reviveObservation(row.text);
}

export async function getOperationalSignal(context: ProjectContext, id: string): Promise<OperationalSignal> {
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
  return reviveOperationalSignal(row.signalText, row.receivedAt);
}
