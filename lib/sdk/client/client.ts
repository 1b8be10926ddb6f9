import type { Attestation } from "@/lib/formats/cer/attestation";
import type { Bundle } from "@/lib/formats/cer/bundle";
import type { KeyDocument } from "@/lib/formats/cer/key-document";
import { createPackage, type CerPackage } from "@/lib/formats/cer/package";
import { detectSignal } from "@/lib/formats/detect-signal";
import { isObject, type JsonObject } from "@/lib/formats/json";
import { kindOf } from "@/lib/formats/problems";
import { Report } from "@/lib/formats/report";
import { invalid } from "../errors";
import { withDefaults } from "../limits";
import { certifyDecision, type Decision } from "../records";
import { toJson } from "../to-json";
import { ApiError, createSender, type RetryOptions } from "./http";
import { Queue, type QueueOptions, type QueueStats } from "./queue";
import { readAuthorization, readServerUrl, type ServerOptions } from "./server-address";

export type ClientOptions = ServerOptions & RetryOptions & QueueOptions;

export interface Client {
  /** Queues one signal or a list, or a collector's export. False if they were dropped. */
  send(signals: object | readonly object[]): boolean;
  /** Queues a step tracer's records, or a trace in any other format that the server imports. */
  sendTrace(trace: object | readonly object[]): boolean;
  /** Has the server sign, store and log a sealed record. Gives the record with its receipt. */
  attest(record: Bundle): Promise<CerPackage>;
  /** `certifyDecision`, then `attest`. */
  certify(decision: Decision): Promise<CerPackage>;
  /** Makes a record of each model call in a stored trace. Gives their hashes. */
  certifyTrace(traceId: string): Promise<string[]>;
  /** A trace's evidence pack. */
  getEvidence(traceId: string): Promise<JsonObject>;
  /** A record with its receipt and log proof. */
  getRecord(certificateHash: string): Promise<CerPackage>;
  /** The server's public keys. Save them: keys fetched at the time of checking prove little. */
  getKeys(): Promise<KeyDocument>;
  /** Resolves once everything queued so far is sent or dropped. */
  flush(): Promise<QueueStats>;
  /** Flushes, and takes no more. What is unsent after `timeoutMs`, 10,000 by default, is dropped. */
  close(options?: { timeoutMs?: number }): Promise<QueueStats>;
  readonly stats: QueueStats;
}

function itemsOf(given: object): JsonObject[] {
  const items: unknown[] = [toJson(given)].flat();
  return items.map((item, index) =>
    isObject(item) ? item : invalid("", `Item ${index} must be an object, but is ${kindOf(item)}.`),
  );
}

/** The server makes one collection of a request's loose context signals, so batching would mix callers'. */
function collectLooseSignals(items: JsonObject[]): JsonObject[] {
  const loose = new Set(
    items.filter((item) => {
      const detected = detectSignal(item);
      return detected.ok && detected.value.kind === "context";
    }),
  );
  return loose.size === 0 ? items : [...items.filter((item) => !loose.has(item)), { signals: [...loose] }];
}

const asTexts = (items: JsonObject[]): string[] => items.map((item) => JSON.stringify(item));

export function createClient(options: ClientOptions = {}): Client {
  const [url, authorization] = [readServerUrl(options.url), readAuthorization(options.apiKey)];
  const send = createSender(options);
  const notOurs = (): ApiError =>
    new ApiError("UNEXPECTED_ANSWER", `${url} does not answer as Attestary does.`);

  async function call<Answer>(path: string, body?: string, cancel?: AbortSignal): Promise<Answer> {
    const headers = { authorization, "content-type": "application/json" };
    const text = await send(
      url + path,
      { method: body === undefined ? "GET" : "POST", headers, body },
      cancel,
    );
    try {
      return JSON.parse(text) as Answer;
    } catch {
      throw notOurs();
    }
  }

  const queueFor = (path: string): Queue =>
    new Queue(async (texts, cancel) => {
      const report = Report.safeParse(await call(path, texts.join("\n"), cancel));
      if (!report.success) throw notOurs();
      return report.data;
    }, options);
  const [signals, traces] = [queueFor("/api/v1/signals"), queueFor("/api/v1/import?kind=traces")];

  function stats(): QueueStats {
    const total = (name: keyof QueueStats): number => signals.stats[name] + traces.stats[name];
    return { queued: total("queued"), sent: total("sent"), dropped: total("dropped") };
  }

  const flush = (): Promise<QueueStats> => Promise.all([signals.flush(), traces.flush()]).then(stats);

  /** Flushes first, because the trace may still be in the queue. */
  async function actOnTrace<Answer>(traceId: string, verb: string): Promise<Answer> {
    await flush();
    return call(`/api/v1/traces/${encodeURIComponent(traceId)}/${verb}`, "");
  }

  async function attest(record: Bundle): Promise<CerPackage> {
    const reply = await call<Partial<Attestation> | null>("/api/attest", JSON.stringify(record));
    if (!reply?.receipt || reply.receipt.certificateHash !== record.certificateHash) throw notOurs();
    return createPackage(record, reply);
  }

  return {
    send: (given) => signals.add(asTexts(collectLooseSignals(itemsOf(given)))),
    sendTrace: (given) => traces.add(asTexts(itemsOf(given))),
    attest,
    certify: async (decision) => attest(certifyDecision(decision)),
    certifyTrace: async (traceId) => (await actOnTrace<{ records: string[] }>(traceId, "certify")).records,
    getEvidence: (traceId) => actOnTrace(traceId, "evidence"),
    getRecord: (hash) => call(`/api/v1/records/${encodeURIComponent(hash)}`),
    getKeys: () => call("/.well-known/attestary.json"),
    flush,
    async close(given = {}) {
      const { timeoutMs } = withDefaults(given, { timeoutMs: 10_000 });
      await Promise.all([signals.close(timeoutMs), traces.close(timeoutMs)]);
      return stats();
    },
    get stats() {
      return stats();
    },
  };
}
