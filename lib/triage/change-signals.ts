import { and, eq, inArray } from "drizzle-orm";
import type { Transaction } from "@/db/client";
import { operationalSignals as signals } from "@/db/schema";
import type { ProjectContext } from "@/lib/core/context";
import { notFound } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import type { RootCause } from "@/lib/formats/signal-spec/documents";
import type { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import { highestSeverity } from "@/lib/formats/signal-spec/words";
import { formatInstant, toMicros } from "@/lib/formats/time";
import { reviveOperationalSignal } from "@/lib/signals/stored-signals";
import { authoriseTriage } from "./authorise-triage";
import { insertDocuments, inTriage, requireSameTitle, type DocumentStore } from "./document-rows";
import { Grouping, NewRootCause, StatusChange, type Changed } from "./schemas";

/** Signals that are locked for a change. */
class Selection {
  private constructor(
    private readonly tx: Transaction,
    private readonly projectId: number,
    readonly signals: OperationalSignal[],
  ) {}

  /** All of them or none: a mistyped id must not pass unnoticed. */
  static async lock(tx: Transaction, projectId: number, ids: string[]): Promise<Selection> {
    const rows = await tx
      .select()
      .from(signals)
      .where(and(eq(signals.projectId, projectId), inArray(signals.id, ids)))
      .orderBy(signals.id)
      .for("update");
    if (rows.length < new Set(ids).size) throw notFound("signal");
    return new Selection(tx, projectId, rows.map(reviveOperationalSignal));
  }

  async update(
    values: { status: string; rootCauseId?: string | null },
    only = this.signals,
  ): Promise<Changed> {
    const ids = only.map(({ id }) => id);
    await this.tx
      .update(signals)
      .set(values)
      .where(and(eq(signals.projectId, this.projectId), inArray(signals.id, ids)));
    return { changed: ids.length };
  }
}

function seenBetween(times: string[]): Pick<RootCause, "first_seen" | "last_seen"> {
  const sorted = BigInt64Array.from(times, toMicros).sort();
  return { first_seen: formatInstant(sorted[0] ?? 0n), last_seen: formatInstant(sorted.at(-1) ?? 0n) };
}

function holds(cause: RootCause, signal: OperationalSignal): boolean {
  return signal.root_cause_id === cause.id || (cause.signal_ids?.includes(signal.id) ?? false);
}

/** Keeps both sides of the link in step. An imported count may cover signals that are not here, so it is only adjusted. */
async function regroup(
  documents: DocumentStore,
  selection: Selection,
  target: RootCause | undefined,
): Promise<Changed> {
  const moved = selection.signals;
  const ids = moved.map(({ id }) => id);
  const named = await documents.withIds(
    "root-cause",
    moved.flatMap(({ root_cause_id }) => root_cause_id ?? []),
  );
  const former = new Map(
    [...named, ...(await documents.relatedTo("root-cause", ids))].map((cause) => [cause.id, cause]),
  );
  for (const cause of former.values()) {
    if (cause.id === target?.id) continue;
    const left = Math.max(
      0,
      cause.impact.signal_count - moved.filter((signal) => holds(cause, signal)).length,
    );
    const signal_ids = cause.signal_ids?.filter((id) => !ids.includes(id));
    await documents.save("root-cause", {
      ...cause,
      signal_ids,
      impact: { ...cause.impact, signal_count: left },
    });
  }
  if (!target) {
    const grouped = moved.filter(
      (signal) =>
        signal.root_cause_id !== undefined || [...former.values()].some((cause) => holds(cause, signal)),
    );
    return selection.update({ status: "new", rootCauseId: null }, grouped);
  }
  const added = moved.filter((signal) => !holds(target, signal)).length;
  await documents.save("root-cause", {
    ...target,
    ...seenBetween([target.first_seen, target.last_seen, ...moved.map(({ observed_at }) => observed_at)]),
    signal_ids: [...new Set([...(target.signal_ids ?? []), ...ids])],
    impact: { ...target.impact, signal_count: target.impact.signal_count + added },
  });
  return selection.update({ status: "mapped", rootCauseId: target.id });
}

export async function setSignalStatus(context: ProjectContext, input: unknown): Promise<Changed> {
  authoriseTriage(context);
  const { ids, status } = parseInput(StatusChange, input);
  return inTriage(context, async (_documents, tx) =>
    (await Selection.lock(tx, context.project.id, ids)).update({ status }),
  );
}

export async function groupSignals(context: ProjectContext, input: unknown): Promise<Changed> {
  authoriseTriage(context);
  const { ids, rootCauseId } = parseInput(Grouping, input);
  return inTriage(context, async (documents, tx) => {
    const target = rootCauseId === null ? undefined : await documents.get("root-cause", rootCauseId);
    return regroup(documents, await Selection.lock(tx, context.project.id, ids), target);
  });
}

/** signal-spec gives no formula for the score, so it starts from the severity alone. */
const PRIORITY_SCORES = { critical: 90, high: 70, medium: 50, low: 30, info: 10 };

/** Its severity, domain and times come from the signals that it is made to explain. */
export async function createRootCause(context: ProjectContext, input: unknown): Promise<RootCause> {
  authoriseTriage(context);
  const { id, title, description, ownerTeam, signalIds } = parseInput(NewRootCause, input);
  return inTriage(context, async (documents, tx) => {
    const selection = await Selection.lock(tx, context.project.id, signalIds);
    const severity = highestSeverity(selection.signals.map((signal) => signal.severity)) ?? "medium";
    const document: RootCause = {
      id,
      title,
      description,
      status: "new",
      owner_team: ownerTeam,
      domain: selection.signals.find((signal) => signal.severity === severity)?.domain ?? {
        name: "uncategorized",
      },
      severity,
      priority_score: PRIORITY_SCORES[severity],
      impact: { signal_count: 0 },
      recurrence_count: 0,
      ...seenBetween(selection.signals.map(({ observed_at }) => observed_at)),
    };
    const added = await insertDocuments(tx, context.project.id, [
      { kind: "root-cause", document, text: JSON.stringify(document) },
    ]);
    if (added > 0) await regroup(documents, selection, document);
    return requireSameTitle(await documents.get("root-cause", id), title);
  });
}
