// Items wait here to be sent in batches. Each one ends as sent or as dropped, and every drop is reported.
import { describeProblem } from "@/lib/formats/problems";
import type { Report } from "@/lib/formats/report";
import { withDefaults } from "../limits";
import { ApiError } from "./http";

export interface Drop {
  /**
   * `queue-full`: there was no room. `rejected`: the server refused the item, or a part of it.
   * `failed`: its request was refused, or its retries ran out. `closed`: the client was closed first.
   */
  reason: "queue-full" | "rejected" | "failed" | "closed";
  message: string;
  /** As they would have been sent. */
  items: unknown[];
  /** For `failed`. */
  error?: Error;
}

export interface QueueOptions {
  /** 500 by default. */
  batchSize?: number;
  /** How long an item waits for others. 1,000 by default. */
  flushIntervalMs?: number;
  /** Waiting or on their way. 50,000 by default. */
  maxQueueItems?: number;
  /** The same, as characters of JSON. 32 million by default. */
  maxQueueSize?: number;
  /** By default, a warning on the console at most every ten seconds. */
  onDrop?: (drop: Drop) => void;
}

export interface QueueStats {
  queued: number;
  sent: number;
  dropped: number;
}

/** Sends JSON texts, one to a line. Without a report, all of them count as accepted. */
export type Deliver = (texts: string[], cancel: AbortSignal) => Promise<Report | undefined>;

const WARNING_INTERVAL_MS = 10_000;
const LARGEST_BATCH = 2_000_000;

const sizeOf = (texts: string[]): number => texts.reduce((size, text) => size + text.length, 0);

export class Queue {
  private readonly limits;
  private readonly onDrop: QueueOptions["onDrop"];
  private readonly cancel = new AbortController();
  private readonly waiting: string[] = [];
  private readonly counts: QueueStats = { queued: 0, sent: 0, dropped: 0 };
  private size = 0;
  /** How many items have left the queue, and how many must before sending stops. */
  private settled = 0;
  private due = 0;
  private readonly flushes: { due: number; resolve: () => void }[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isSending = false;
  private isClosed = false;
  private warnedAt = -Infinity;

  constructor(
    private readonly deliver: Deliver,
    options: QueueOptions = {},
    private readonly largestBatch: number = LARGEST_BATCH,
  ) {
    this.onDrop = options.onDrop;
    this.limits = withDefaults(options, {
      batchSize: 500,
      flushIntervalMs: 1000,
      maxQueueItems: 50_000,
      maxQueueSize: 32_000_000,
    });
  }

  get stats(): QueueStats {
    return { ...this.counts };
  }

  /** Takes all of them or none, and says which. When it is full, the newest give way. */
  add(texts: string[]): boolean {
    const { batchSize, flushIntervalMs, maxQueueItems, maxQueueSize } = this.limits;
    const size = sizeOf(texts);
    if (this.isClosed) return this.drop(texts, { reason: "closed", message: "The client is closed." });
    if (this.counts.queued + texts.length > maxQueueItems || this.size + size > maxQueueSize) {
      const limit =
        this.size + size > maxQueueSize ? `maxQueueSize, ${maxQueueSize}` : `maxQueueItems, ${maxQueueItems}`;
      return this.drop(texts, { reason: "queue-full", message: `The queue would be over ${limit}.` });
    }
    for (const text of texts) this.waiting.push(text);
    this.counts.queued += texts.length;
    this.size += size;
    if (this.waiting.length >= batchSize) this.sendAll();
    else this.timer ??= setTimeout(() => this.sendAll(), flushIntervalMs);
    return true;
  }

  /** Resolves once everything that was added before the call is sent or dropped. It never rejects. */
  flush(): Promise<void> {
    if (this.counts.queued === 0) return Promise.resolve();
    this.sendAll();
    return new Promise((resolve) => this.flushes.push({ due: this.due, resolve }));
  }

  /** Sends what is waiting without regard to what is on its way, for a page that is about to go. */
  hurry(): void {
    while (this.waiting.length > 0) void this.sendNext();
  }

  /** What is still unsent after `timeoutMs` is dropped. */
  async close(timeoutMs: number): Promise<void> {
    this.isClosed = true;
    const deadline = setTimeout(() => this.cancel.abort(), timeoutMs);
    await this.flush();
    clearTimeout(deadline);
    clearTimeout(this.timer);
  }

  private sendAll(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.due = this.settled + this.counts.queued;
    if (!this.isSending) void this.keepSending();
  }

  /** One request at a time, which keeps the order and spares a server that is struggling. */
  private async keepSending(): Promise<void> {
    this.isSending = true;
    while (this.settled < this.due && this.waiting.length > 0) await this.sendNext();
    this.isSending = false;
  }

  private async sendNext(): Promise<void> {
    let [count, size] = [0, 0];
    for (const text of this.waiting) {
      if (count >= this.limits.batchSize || (count > 0 && size + text.length > this.largestBatch)) break;
      count++;
      size += text.length;
    }
    await this.send(this.waiting.splice(0, count));
    this.counts.queued -= count;
    this.size -= size;
    this.settled += count;
    while ((this.flushes[0]?.due ?? Infinity) <= this.settled) this.flushes.shift()?.resolve();
  }

  private async send(texts: string[]): Promise<void> {
    let report: Report | undefined;
    try {
      report = await this.deliver(texts, this.cancel.signal);
    } catch (thrown) {
      const error = thrown as Error;
      if (this.cancel.signal.aborted)
        return void this.drop(texts, {
          reason: "closed",
          message: "No answer came before the client closed.",
        });
      const isOneItemsFault = error instanceof ApiError && (error.status === 400 || error.status === 413);
      if (isOneItemsFault && texts.length > 1) return this.sendInHalves(texts);
      return void this.drop(texts, { reason: "failed", message: error.message, error });
    }
    const { rejected = [], rejectedCount = 0 } = report ?? {};
    // A report lists only so many rejections. Sending an item twice is harmless.
    if (rejectedCount > rejected.length && texts.length > 1) return this.sendInHalves(texts);

    const faults = new Map<number, string[]>();
    for (const { line = 1, ...problem } of rejected)
      faults.set(line, [...(faults.get(line) ?? []), describeProblem(problem)]);
    this.counts.sent += texts.length - faults.size;
    for (const [line, messages] of faults)
      this.drop(texts.slice(line - 1, line), { reason: "rejected", message: messages.join("; ") });
  }

  private async sendInHalves(texts: string[]): Promise<void> {
    const middle = Math.ceil(texts.length / 2);
    await this.send(texts.slice(0, middle));
    await this.send(texts.slice(middle));
  }

  private drop(texts: string[], drop: Omit<Drop, "items">): false {
    this.counts.dropped += texts.length;
    if (this.onDrop) {
      try {
        this.onDrop({ ...drop, items: texts.map((text): unknown => JSON.parse(text)) });
      } catch (error) {
        console.error("Attestary: onDrop threw.", error);
      }
    } else if (Date.now() - this.warnedAt >= WARNING_INTERVAL_MS) {
      this.warnedAt = Date.now();
      console.warn(`Attestary: ${this.counts.dropped} dropped so far (${drop.reason}). ${drop.message}`);
    }
    return false;
  }
}
