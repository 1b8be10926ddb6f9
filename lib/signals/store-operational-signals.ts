import { and, eq, sql } from "drizzle-orm";
import { arrayParam, unnestRows, type Transaction } from "@/db/client";
import { operationalSignals as signals, sourcePayloads } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { ProjectContext } from "@/lib/core/context";
import type { ReportBuilder } from "@/lib/formats/report";
import { contentKey, type OperationalSignal } from "@/lib/formats/signal-spec/signal";
import { mergeRepeat } from "@/lib/formats/sources/mapping";
import { foldForSearch, toStorable } from "@/lib/formats/text";
import { formatInstant, toMicros } from "@/lib/formats/time";
import { reviveOperationalSignal } from "./stored-signals";

export interface ReceivedOperationalSignal {
  text: string;
  signal: OperationalSignal;
  /** Another system's payload, if the signal was mapped from one. */
  payload?: { key: string; text: string };
}

const MOST_SEARCHED = 20_000;

/** A mapped signal's title may be edited at its source, so only its id can identify it. */
const keyOf = ({ signal, payload }: ReceivedOperationalSignal): string =>
  payload ? signal.id : contentKey(signal);

function searchText({
  id,
  summary,
  description,
  source,
  domain,
  tags = [],
  entities = [],
}: OperationalSignal): string {
  const names = entities.map(({ name }) => name);
  const parts = [summary, id, source.name, source.external_id, domain.name, ...tags, ...names, description];
  return toStorable(foldForSearch(parts.join("\n").slice(0, MOST_SEARCHED)), MOST_SEARCHED);
}

/** The columns that a repeat of a mapped signal may change. */
const CONTENT: Parameters<typeof unnestRows<ReceivedOperationalSignal>>[1] = {
  id: ["text", ({ signal }) => signal.id],
  severity: ["text", ({ signal }) => signal.severity],
  domain_name: ["text", ({ signal }) => toStorable(signal.domain.name, 512)],
  tags: ["text", ({ signal }) => ` ${(signal.tags ?? []).join(" ")} `],
  search_text: ["text", ({ signal }) => searchText(signal)],
  signal_text: ["text", ({ text }) => text],
  payload_key: ["uuid", ({ payload }) => payload?.key ?? null],
};

interface Write {
  tx: Transaction;
  projectId: number;
  now: string;
}

function firstCopies(received: ReceivedOperationalSignal[]): ReceivedOperationalSignal[] {
  const seen = new Set<string>();
  return received.filter((item) => {
    const names = [`id ${item.signal.id}`, `key ${keyOf(item)}`];
    if (names.some((name) => seen.has(name))) return false;
    for (const name of names) seen.add(name);
    return true;
  });
}

async function insertNew(
  { tx, projectId, now }: Write,
  items: ReceivedOperationalSignal[],
): Promise<Set<ReceivedOperationalSignal>> {
  const given = unnestRows(items, {
    ...CONTENT,
    content_key: ["text", keyOf],
    type: ["text", ({ signal }) => signal.type],
    status: ["text", ({ signal }) => signal.status],
    root_cause_id: ["text", ({ signal }) => signal.root_cause_id ?? null],
    source_name: ["text", ({ signal }) => toStorable(signal.source.name, 512)],
    observed_at: ["timestamptz", ({ signal }) => formatInstant(toMicros(signal.observed_at))],
  });
  const rows = await tx.execute<{ id: string }>(sql`
    insert into operational_signals (project_id, received_at, last_seen_at, ${given.columns})
    select ${projectId}::int, ${now}::timestamptz, ${now}::timestamptz, * from ${given.rows} order by id
    on conflict do nothing returning id`);
  const ids = new Set(rows.map(({ id }) => id));
  return new Set(items.filter(({ signal }) => ids.has(signal.id)));
}

/** Counts each repeat, and gives those that changed their signal. */
async function recordRepeats(
  { tx, projectId, now }: Write,
  repeats: ReceivedOperationalSignal[],
): Promise<ReceivedOperationalSignal[]> {
  if (repeats.length === 0) return [];
  const ids = arrayParam(
    repeats.map(({ signal }) => signal.id),
    "text",
  );
  const keys = arrayParam(repeats.map(keyOf), "text");
  const rows = await tx
    .select()
    .from(signals)
    .where(
      and(
        eq(signals.projectId, projectId),
        sql`(${signals.id} = any(${ids}) or ${signals.contentKey} = any(${keys}))`,
      ),
    )
    .orderBy(signals.id)
    .for("update");
  const byId = new Map(rows.map((row) => [row.id, row]));
  const byKey = new Map(rows.map((row) => [row.contentKey, row]));

  const updates = new Map<string, ReceivedOperationalSignal>();
  for (const repeat of repeats) {
    const row = byId.get(repeat.signal.id) ?? byKey.get(keyOf(repeat));
    if (!row) continue;
    row.timesSeen++;
    if (!repeat.payload) continue;
    const stored = updates.get(row.id)?.signal ?? reviveOperationalSignal(row);
    const signal = mergeRepeat(stored, repeat.signal);
    if (signal !== stored) updates.set(row.id, { ...repeat, signal, text: JSON.stringify(signal) });
  }

  const counts = unnestRows(rows, {
    id: ["text", ({ id }) => id],
    times_seen: ["int", ({ timesSeen }) => timesSeen],
  });
  await tx.execute(sql`
    update operational_signals as stored
    set times_seen = given.times_seen, last_seen_at = greatest(last_seen_at, ${now}::timestamptz)
    from ${counts.rows} where project_id = ${projectId} and stored.id = given.id`);
  const changed = [...updates.values()];
  if (changed.length === 0) return [];
  await tx.execute(sql`
    update operational_signals as stored
    set severity = given.severity, domain_name = given.domain_name, tags = given.tags,
        search_text = given.search_text, signal_text = given.signal_text, payload_key = given.payload_key
    from ${unnestRows(changed, CONTENT).rows} where project_id = ${projectId} and stored.id = given.id`);
  return changed;
}

async function keepPayloads({ tx, projectId }: Write, items: ReceivedOperationalSignal[]): Promise<void> {
  const payloads = new Map(items.flatMap(({ payload }) => (payload ? [[payload.key, payload.text]] : [])));
  if (payloads.size === 0) return;
  const rows = [...payloads].map(([key, payloadText]) => ({ projectId, key, payloadText }));
  await tx.insert(sourcePayloads).values(rows).onConflictDoNothing();
}

/** A signal is a repeat when its id, or its source, summary and time together, are known. */
export async function storeOperationalSignals(
  { db, project }: ProjectContext,
  received: ReceivedOperationalSignal[],
  { receivedAt, report }: { receivedAt: Date; report: ReportBuilder },
): Promise<void> {
  if (received.length === 0) return;
  const accepted = await inTransaction(db, async (tx) => {
    const write = { tx, projectId: project.id, now: receivedAt.toISOString() };
    const stored = await insertNew(write, firstCopies(received));
    const changed = await recordRepeats(
      write,
      received.filter((item) => !stored.has(item)),
    );
    await keepPayloads(write, [...stored, ...changed]);
    return stored.size;
  });
  report.count({ accepted, duplicates: received.length - accepted });
}
