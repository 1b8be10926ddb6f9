// A stored signal of any kind: how it is named, how it is sealed, and how a sealed one is recognised again.
import { z } from "zod";
import { canonicalJson } from "../cer/canonical";
import type { ContextSignal, ContextSignalInput } from "../context-signal";
import { digestKey } from "../hash";
import { isObject } from "../json";
import type { OperationalSignal } from "../signal-spec/signal";
import type { ObservationEvent } from "../upss/event";

export const SignalReference = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("observation"), source: z.string(), id: z.string() }),
  z.object({ kind: z.enum(["operational", "context"]), id: z.string() }),
]);
export type SignalReference = z.infer<typeof SignalReference>;

export type StoredSignal =
  | { kind: "observation"; content: ObservationEvent }
  | { kind: "operational"; content: OperationalSignal }
  | { kind: "context"; content: { id: string; signals: ContextSignal[] } };

/** An observation's is its stored `event_key`, so that erasure can join the two. */
export function referenceKey(reference: SignalReference): string {
  return "source" in reference
    ? digestKey(reference.source, reference.id)
    : digestKey(reference.kind, "", reference.id);
}

export function asContextSignals({ kind, content }: StoredSignal): ContextSignalInput[] {
  switch (kind) {
    case "observation": {
      const { id, source, data } = content;
      return [{ type: "observation", source, timestamp: data.timestamp, payload: { id, ...data } }];
    }
    case "operational": {
      const source = content.source.name || content.domain.name;
      return [{ type: content.type, source, timestamp: content.observed_at, payload: content }];
    }
    case "context":
      // Their steps are numbered anew, among a record's other signals.
      return content.signals.map(({ step, ...signal }) => signal);
  }
}

export interface SealedIdentity {
  key: string;
  /** Absent for a plain context signal, which has no id and is known by its content. */
  reference?: SignalReference;
  subject?: string | undefined;
}

const textOf = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

/** An observation may be sealed bare or inside its event. Signals are sealed unchecked, so any shape may come. */
export function identifySealed(signal: unknown): SealedIdentity {
  const { step, ...content } = isObject(signal) ? signal : { step: 0, signal };
  const payload = isObject(signal) && isObject(signal.payload) ? signal.payload : {};
  const data = isObject(payload.data) && "stream_id" in payload.data ? payload.data : payload;
  const id = textOf(payload.id);
  const source = textOf(data === payload && isObject(signal) ? signal.source : payload.source);
  const isObservation = "stream_id" in data;
  const subject = isObservation ? textOf(data.subject ?? payload.subject) : undefined;

  let reference: SignalReference | undefined;
  if (id !== undefined && isObservation && source !== undefined)
    reference = { kind: "observation", source, id };
  else if (id !== undefined && "summary" in payload && "severity" in payload)
    reference = { kind: "operational", id };
  return reference
    ? { key: referenceKey(reference), reference, subject }
    : { key: digestKey("content", canonicalJson(JSON.parse(JSON.stringify(content)))), subject };
}
