// An observation inside its CloudEvent.
import { z } from "zod";
import { Attributes, attributeWarnings, isValidAttribute, splitEvent } from "../cloudevents/event";
import { isObject, withoutNulls, type JsonObject } from "../json";
import { kindOf, parseWith, quote, refuse, type Problem } from "../problems";
import type { Outcome } from "../report";
import { formatInstant, parseInstant, respellInstant } from "../time";
import { namespaceTier, Observation, type Point } from "./observation";

const EVENT_TYPE = "io.upss.signal.v0.4";

export const EVENT_ATTRIBUTES = {
  specversion: "1.0",
  type: EVENT_TYPE,
  datacontenttype: "application/upss+json;v=0.4",
  dataschema: "https://upss.io/schema/0.4.json",
};

const UUID_V4 = /^.{14}4.{4}[89ab]/i;

export const ObservationEvent = Attributes.extend({ data: Observation }).meta({ id: "ObservationEvent" });
export type ObservationEvent = z.infer<typeof ObservationEvent>;

export function wrapObservation(
  data: Observation,
  origin: { id: string; source: string; time: string },
): ObservationEvent {
  return { ...EVENT_ATTRIBUTES, ...origin, data };
}

/** Mends the slips that have only one possible meaning, and says so. */
function repairPayload(given: JsonObject, subject: unknown): Outcome<JsonObject> {
  const warnings: Problem[] = [];
  const payload: JsonObject = { ...withoutNulls(given), value: given.value };
  if (subject !== undefined) payload.subject ??= subject;

  for (const field of ["classification", "quality"]) {
    const word = payload[field];
    if (typeof word !== "string" || word === word.toUpperCase()) continue;
    payload[field] = word.toUpperCase();
    warnings.push({ field: `data.${field}`, reason: `should be in upper case, unlike ${quote(word)}` });
  }

  const { timestamp } = payload;
  const time =
    typeof timestamp === "string" && (!timestamp.endsWith("Z") || timestamp.includes(" "))
      ? parseInstant(respellInstant(timestamp))
      : undefined;
  if (time !== undefined) {
    payload.timestamp = formatInstant(time);
    warnings.push({
      field: "data.timestamp",
      reason: `should be RFC 3339 in UTC; it is read as ${formatInstant(time)}`,
    });
  }

  const tags = payload.tags ?? {};
  const extras = Object.entries(payload).filter(([key]) => !Object.hasOwn(Observation.shape, key));
  if (extras.length > 0 && isObject(tags)) {
    for (const [key] of extras) {
      if (Object.hasOwn(tags, key))
        return refuse(`data.${key}`, "is not a UPSS field, and tags has one by that name");
      warnings.push({ field: `data.${key}`, reason: "is not a UPSS field; it is kept in tags" });
    }
    payload.tags = { ...tags, ...Object.fromEntries(extras) };
  }
  return { ok: true, value: payload, warnings };
}

export function streamIdWarnings(streamId: string, field: string): Problem[] {
  if (namespaceTier(streamId) < 3) return [];
  return [
    { field, reason: "has no namespace; a name such as com.example:latency cannot clash with another's" },
  ];
}

export function envelopeWarnings(attributes: Attributes): Problem[] {
  const warnings: Problem[] = [];
  for (const field of ["time", "datacontenttype", "dataschema"] as const) {
    if (attributes[field] === undefined)
      warnings.push({ field, reason: "is missing, though UPSS asks for it" });
  }
  if (attributes.type !== EVENT_TYPE) {
    warnings.push({ field: "type", reason: `should be ${EVENT_TYPE}, not ${quote(attributes.type)}` });
  }
  return warnings;
}

export function payloadWarnings(data: Point["data"]): Problem[] {
  const warnings = streamIdWarnings(data.stream_id, "data.stream_id");
  if (!UUID_V4.test(data.provenance_id)) {
    warnings.push({ field: "data.provenance_id", reason: "should be a version-4 UUID" });
  }
  if (data.quality === (data.value === null ? "OK" : "MISSING")) {
    warnings.push({
      field: "data.quality",
      reason: `is ${data.quality}, but the value is ${kindOf(data.value)}`,
    });
  }
  return warnings;
}

/** A payload alone, for a batch whose envelope is checked once. */
export function readPayload(given: JsonObject, subject: string | undefined): Outcome<Observation> {
  const repaired = repairPayload(given, subject);
  if (!repaired.ok) return repaired;
  const parsed = parseWith(Observation, repaired.value, ["data"]);
  return parsed.ok
    ? { ...parsed, warnings: [...repaired.warnings, ...payloadWarnings(parsed.value)] }
    : parsed;
}

function withTimeRespelled(attributes: JsonObject): { attributes: JsonObject; warnings: Problem[] } {
  const time = typeof attributes.time === "string" ? respellInstant(attributes.time) : attributes.time;
  return time === attributes.time
    ? { attributes, warnings: [] }
    : {
        attributes: { ...attributes, time },
        warnings: [{ field: "time", reason: `should be written ${String(time)}` }],
      };
}

/** Checks a structured event and gives it in its normal form. The input is not changed. */
export function readObservationEvent(given: JsonObject): Outcome<ObservationEvent> {
  const parts = splitEvent(given);
  if (!parts.ok) return parts;
  const { data } = parts.value;
  const { attributes, warnings: timeWarnings } = withTimeRespelled(parts.value.attributes);

  const payload: Outcome<unknown> = isObject(data)
    ? repairPayload(data, attributes.subject)
    : { ok: true, value: data, warnings: [] };
  if (!payload.ok) return payload;

  const event = parseWith(ObservationEvent, { ...attributes, data: payload.value });
  if (!event.ok) return event;

  return {
    ok: true,
    value: {
      ...Object.fromEntries(Object.entries(attributes).filter(isValidAttribute)),
      ...event.value,
      specversion: "1.0",
    },
    warnings: [
      ...attributeWarnings(attributes, event.value),
      ...timeWarnings,
      ...payload.warnings,
      ...envelopeWarnings(event.value),
      ...payloadWarnings(event.value.data),
    ],
  };
}
