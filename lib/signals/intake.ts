import { createHash } from "node:crypto";
import { setImmediate as pause } from "node:timers/promises";
import { describeSizeLimit, exceedsItemLimit } from "@/lib/core/limits";
import { inMemory } from "@/lib/formats/columnar/blob-rows";
import { Collector, openCollection } from "@/lib/formats/context-collection";
import { detectSignal, type Detected } from "@/lib/formats/detect-signal";
import { digestKey } from "@/lib/formats/hash";
import type { JsonObject } from "@/lib/formats/json";
import { findAmbiguities, mayRepeatKeys } from "@/lib/formats/json-ambiguities";
import type { JsonItem } from "@/lib/formats/json-items";
import { refuse, type Parsed, type Problem } from "@/lib/formats/problems";
import type { Outcome, Report, ReportBuilder } from "@/lib/formats/report";
import { readDocument } from "@/lib/formats/signal-spec/documents";
import { readOperationalSignal } from "@/lib/formats/signal-spec/signal";
import { SOURCES, type SourceName } from "@/lib/formats/sources/detect-source";
import { DEFAULT_MAPPING, toSignal, type MappingSettings } from "@/lib/formats/sources/mapping";
import { readEnvelope } from "@/lib/formats/upss/batch";
import { readObservationEvent } from "@/lib/formats/upss/event";
import { readPlainEvent } from "@/lib/formats/upss/plain";
import { storeDocuments, type ReceivedDocument } from "@/lib/triage/document-rows";
import { isStoring, type IntakeContext } from "./dry-run";
import { ITEMS_AT_A_STRETCH, Pace } from "./pace";
import { storeBatch } from "./store-batch";
import { collectionId, storeContextCollection, type ReceivedCollection } from "./store-context-collection";
import { BATCH_SIZE, storeObservations, type ReceivedObservation } from "./store-observations";
import { storeOperationalSignals, type ReceivedOperationalSignal } from "./store-operational-signals";
import { TraceLinks } from "./trace-links";

/** A few large signals are committed before they fill the memory. */
const MOST_WAITING_CHARACTERS = 16_000_000;

export const sha256Of = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

function within<Value>(path: string, outcome: Outcome<Value>): Outcome<Value> {
  const move = (problems: Problem[]): Problem[] =>
    problems.map(({ field, reason }) => ({ field: field ? `${path}.${field}` : path, reason }));
  return outcome.ok
    ? { ...outcome, warnings: move(outcome.warnings) }
    : { ok: false, problems: move(outcome.problems) };
}

/** Sorts the items of one request or file by format, and commits them in batches as they come. */
export class Intake {
  private readonly receivedAt = new Date();
  private readonly now = this.receivedAt.toISOString();
  private readonly observations: ReceivedObservation[] = [];
  private readonly operational: ReceivedOperationalSignal[] = [];
  private readonly documents: ReceivedDocument[] = [];
  /** Context signals that come outside any collection make one together. */
  private readonly loose = { collector: new Collector(this.now), items: [] as JsonItem[] };
  private waitingCharacters = 0;

  constructor(
    private readonly context: IntakeContext,
    private readonly report: ReportBuilder,
    private readonly mapping: MappingSettings = DEFAULT_MAPPING,
    private readonly links = new TraceLinks(),
  ) {}

  async add(item: JsonItem): Promise<void> {
    if ((item.index + 1) % ITEMS_AT_A_STRETCH === 0) await pause();
    await this.take(item);
  }

  /** Waits only where there is something to wait for: an `await` costs as much as checking an event. */
  async addAll(items: Iterable<JsonItem>): Promise<void> {
    const pace = new Pace();
    try {
      for (const item of items) {
        if (item.index > 0 && item.index % ITEMS_AT_A_STRETCH === 0) await pace.beforeStretch();
        const storing = this.take(item);
        if (!storing) continue;
        pace.endTurn();
        await storing;
      }
    } finally {
      pace.endTurn();
    }
  }

  /** Another system's payload, which may hold any number of signals. */
  async addMapped(item: JsonItem, source: SourceName, body: unknown): Promise<void> {
    const mapped = SOURCES[source].map(body);
    if (!mapped.ok) return this.report.reject(item, mapped.problems);
    this.report.warn(item, mapped.value.warnings ?? []);
    const payload = { key: digestKey(item.text), text: item.text };
    const { drafts } = mapped.value;
    for (const [number, draft] of drafts.entries()) {
      const isOneOfMany = drafts.length > 1;
      const place = isOneOfMany ? { ...item, text: JSON.stringify(draft) } : item;
      const signal = toSignal(draft, this.mapping, this.now);
      const outcome = isOneOfMany ? within(`records.${number}`, signal) : signal;
      if (!this.report.admit(place, outcome)) continue;
      this.operational.push({ signal: outcome.value, text: JSON.stringify(outcome.value), payload });
      await this.commitIfFull();
    }
  }

  async finish(): Promise<Report> {
    await this.commit();
    const { collector, items } = this.loose;
    const text = `[${items.map((item) => item.text).join(",")}]`;
    if (items[0]) await this.storeCollection({ position: items[0], collector, text });
    return this.report.build();
  }

  /** Gives a promise only if the item, or the batch that it fills, is being stored. */
  private take(item: JsonItem): Promise<void> | void {
    const detected = this.examine(item);
    if (!detected.ok) return this.report.reject(item, detected.problems);
    const storing = this.sort(item, detected.value);
    this.waitingCharacters += item.text.length;
    return storing ? storing.then(() => this.commitIfFull()) : this.commitIfFull();
  }

  private examine({ parsed, text }: JsonItem): Parsed<Detected> {
    const { limits } = this.context;
    const detected = parsed.ok ? detectSignal(parsed.value) : parsed;
    const holdsMany = detected.ok && ["batch", "mapped"].includes(detected.value.kind);
    if (!holdsMany && exceedsItemLimit(text, limits))
      return refuse("", `The signal is over ${describeSizeLimit(limits, "itemBytes")}.`);
    if (!detected.ok) return detected;
    // Context signals are written anew, and may be hashed elsewhere.
    const needsExactNumbers = detected.value.kind === "context" || detected.value.kind === "collection";
    if (!needsExactNumbers && !mayRepeatKeys(text, detected.value.signal)) return detected;
    const { duplicateKeys, roundedNumbers } = findAmbiguities(text);
    if (duplicateKeys[0] !== undefined) return refuse(duplicateKeys[0], "is written twice");
    if (roundedNumbers[0] !== undefined && needsExactNumbers)
      return refuse(roundedNumbers[0], "has too many digits to keep as a number; put it in quotes");
    return detected;
  }

  private sort(item: JsonItem, detected: Detected): Promise<void> | void {
    const { report } = this;
    const { text } = item;
    switch (detected.kind) {
      case "observation":
        return this.addObservation(item, detected.signal);
      case "operational": {
        const outcome = readOperationalSignal(detected.signal, this.now);
        if (!report.admit(item, outcome)) return;
        const { id, metadata } = outcome.value;
        this.operational.push({ text, signal: outcome.value });
        return this.links.note([detected.signal.traceparent, metadata?.traceparent], () => ({
          kind: "operational",
          id,
        }));
      }
      case "context":
        if (report.admit(item, this.loose.collector.add(detected.signal))) this.loose.items.push(item);
        return;
      case "collection":
        return this.addCollection(item, detected.signal);
      case "batch":
        return this.addBatch(item, detected.signal);
      case "mapped":
        return this.addMapped(item, detected.source, detected.signal);
      default: {
        const outcome = readDocument(detected.kind, detected.signal);
        if (report.admit(item, outcome))
          this.documents.push({ kind: detected.kind, text, document: outcome.value });
      }
    }
  }

  private addObservation(item: JsonItem, given: JsonObject): void {
    const outcome = readPlainEvent(given) ?? readObservationEvent(given);
    if (!this.report.admit(item, outcome)) return;
    const { source, id, data } = outcome.value;
    const { index, line, text } = item;
    // No more than is needed, because all that waits for the commit is copied by the garbage collector.
    this.observations.push({ position: { index, line }, text, event: { source, id, data } });
    this.links.note([given.traceparent], () => ({ kind: "observation", source, id }));
  }

  private async addCollection(item: JsonItem, given: JsonObject): Promise<void> {
    const opened = openCollection(given);
    if (!this.report.admit(item, opened)) return;
    const { options, member, entries } = opened.value;
    const collector = new Collector(this.now, options);
    for (const [number, entry] of entries.entries())
      this.report.admit(
        { ...item, text: JSON.stringify(entry) },
        within(`${member}.${number}`, collector.add(entry)),
      );
    await this.storeCollection({ position: item, collector, text: item.text });
  }

  private async storeCollection(collection: ReceivedCollection): Promise<void> {
    const { context, links } = this;
    const { collector } = collection;
    await storeContextCollection(context, collection, this.report);
    if (!isStoring(context) || collector.signals.length === 0) return;
    const id = collectionId(collector);
    links.note(
      collector.signals.map(({ payload }) => payload.traceparent),
      () => ({ kind: "context", id }),
    );
    await this.commit();
  }

  private async addBatch({ index, line }: JsonItem, event: JsonObject): Promise<void> {
    const envelope = readEnvelope(event);
    if (!this.report.admit({ index, line }, envelope)) return;
    const bytes = Buffer.from(String(event.data_base64), "base64");
    await storeBatch(
      this.context,
      { envelope: envelope.value, blob: inMemory(bytes), sha256: sha256Of(bytes) },
      this.report,
    );
  }

  private commitIfFull(): Promise<void> | void {
    const waiting = this.observations.length + this.operational.length + this.documents.length;
    if (waiting >= BATCH_SIZE || this.waitingCharacters > MOST_WAITING_CHARACTERS) return this.commit();
  }

  private async commit(): Promise<void> {
    const { context, report, receivedAt } = this;
    this.waitingCharacters = 0;
    if (!isStoring(context)) {
      for (const waiting of [this.observations, this.operational, this.documents])
        report.count({ accepted: waiting.splice(0).length, duplicates: 0 });
      return;
    }
    await storeObservations(context, this.observations.splice(0), report);
    await storeOperationalSignals(context, this.operational.splice(0), { receivedAt, report });
    await storeDocuments(context, this.documents.splice(0), report);
    await this.links.commit(context);
  }
}
