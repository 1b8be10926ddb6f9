// Builders for the three kinds of signal. Each checks its result with the server's own rules.
import { Collector } from "@/lib/formats/context-collection";
import { completeSignal, ContextSignalInput, type ContextSignal } from "@/lib/formats/context-signal";
import type { JsonObject } from "@/lib/formats/json";
import { parseWith } from "@/lib/formats/problems";
import { fingerprint, OperationalSignal } from "@/lib/formats/signal-spec/signal";
import { identifier } from "@/lib/formats/text";
import { wrapObservation, type ObservationEvent } from "@/lib/formats/upss/event";
import { Observation, SCHEMA_VERSION } from "@/lib/formats/upss/observation";
import { orThrow } from "./errors";
import { toJson } from "./to-json";
import { activeTraceparent } from "./tracing/active";

type WithOptional<Shape, Names extends keyof Shape> = Omit<Shape, Names> & Partial<Pick<Shape, Names>>;
type Time = string | Date;

export type SignalInput = Omit<ContextSignalInput, "timestamp"> & { timestamp?: Time | null };

const now = (): string => new Date().toISOString();
const membersOf = (input: object): JsonObject => ({ ...(toJson(input) as JsonObject) });

export function createSignal(input: SignalInput): ContextSignal {
  const signal = orThrow(parseWith(ContextSignalInput.strict(), toJson(input)));
  return completeSignal(signal, { step: 0, timestamp: now() });
}

export interface SignalCollection {
  signals: ContextSignal[];
  count: number;
  exportedAt: string;
}

export interface SignalCollector {
  /** A signal without a `step` takes the number of those added before it. */
  add(input: WithOptional<SignalInput, "source">): ContextSignal;
  /** In order of step. It clears nothing. */
  export(): SignalCollection;
}

const CollectedInput = ContextSignalInput.extend({ source: ContextSignalInput.shape.actor }).strict();

export function createSignalCollector(
  options: { defaultSource?: string; defaultActor?: string } = {},
): SignalCollector {
  const collector = new Collector(now(), options);
  return {
    add(input) {
      const given = orThrow(parseWith(CollectedInput, toJson(input)));
      const source = given.source || options.defaultSource;
      // Checked first, because the collector counts even a signal that it refuses.
      orThrow(parseWith(ContextSignalInput.shape.source, source, ["source"]));
      return structuredClone(orThrow(collector.add({ ...given, timestamp: given.timestamp ?? now() })));
    },
    export() {
      const signals = structuredClone(collector.signals);
      return { signals, count: signals.length, exportedAt: now() };
    },
  };
}

export type ObservationInput = WithOptional<
  Omit<Observation, "timestamp" | "schema_version">,
  "unit" | "provenance_id" | "classification"
> & { timestamp?: Time };

/** The CloudEvent's own attributes. The server takes a second event with the same two for a repeat. */
export interface EventOrigin {
  id?: string;
  source?: string;
}

export function createObservation(input: ObservationInput, origin: EventOrigin = {}): ObservationEvent {
  const time = now();
  const given = membersOf(input);
  const data = orThrow(
    parseWith(Observation.strict(), {
      timestamp: time,
      unit: "1",
      provenance_id: crypto.randomUUID(),
      classification: "INTERNAL",
      schema_version: SCHEMA_VERSION,
      ...(given.value === null && { quality: "MISSING" }),
      ...given,
    }),
  );
  const attribute = (name: keyof EventOrigin, fallback: string): string =>
    orThrow(parseWith(identifier(1024), origin[name] ?? fallback, [name]));
  const event = wrapObservation(data, {
    id: attribute("id", crypto.randomUUID()),
    source: attribute("source", "urn:attestary:sdk"),
    time,
  });
  const traceparent = activeTraceparent();
  return { ...event, ...(traceparent && { traceparent }) };
}

export type OperationalSignalInput = WithOptional<
  Omit<OperationalSignal, "observed_at" | "received_at">,
  "id" | "status"
> & { observed_at?: Time; received_at?: Time };

export function createOperationalSignal(input: OperationalSignalInput): OperationalSignal {
  const time = now();
  const defaults = { id: `sig-${crypto.randomUUID()}`, status: "new", observed_at: time, received_at: time };
  const signal = orThrow(parseWith(OperationalSignal.strict(), { ...defaults, ...membersOf(input) }));
  const traceparent = activeTraceparent();
  return {
    ...signal,
    ...(traceparent && { metadata: { traceparent, ...signal.metadata } }),
    fingerprint: signal.fingerprint ?? fingerprint(signal),
  };
}
