import { createLoader, parseAsString, parseAsStringLiteral, type inferParserType } from "nuqs/server";
import { listQuery } from "@/components/data/api-query";
import { parseAsInstant } from "@/components/data/views";
import type { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import type { ObservationEvent } from "@/lib/formats/upss/event";
import { Classification } from "@/lib/formats/upss/observation";
import type { ContextCollectionSummary } from "@/lib/signals/schemas";

export const observationsQuery = listQuery<ObservationEvent>("/api/v1/signals", { kind: "observation" });
export const operationalSignalsQuery = listQuery<OperationalSignal>("/api/v1/signals", {
  kind: "operational",
});

export const contextCollectionsQuery = listQuery<ContextCollectionSummary>("/api/v1/context-collections");

export const observationView = {
  stream: parseAsString,
  subject: parseAsString,
  from: parseAsInstant,
  to: parseAsInstant,
  cursor: parseAsString,
};
export const loadObservationView = createLoader(observationView);

export const loadSignalKind = createLoader({
  kind: parseAsStringLiteral(["observation", "operational", "context"]).withDefault("observation"),
});

const streamPreset = {
  stream: parseAsString.withDefault(""),
  unit: parseAsString.withDefault("1"),
  classification: parseAsStringLiteral(Classification.options).withDefault("INTERNAL"),
};
export type StreamPreset = inferParserType<typeof streamPreset>;
export const loadStreamPreset = createLoader(streamPreset);
