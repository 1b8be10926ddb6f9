// A short cut past the schemas for observations that need no mending. It may pass over a good one, which then
// goes the long way, but what it takes they must read just the same: plain.test.ts holds it to that.
import { isValidAttribute } from "../cloudevents/event";
import { isJsonMediaType } from "../cloudevents/http";
import { isObject, type JsonObject } from "../json";
import type { Outcome } from "../report";
import { isStorable } from "../text";
import type { Micros } from "../time";
import { envelopeWarnings, EVENT_ATTRIBUTES, payloadWarnings, type ObservationEvent } from "./event";
import { Classification, Observation, Quality, SCHEMA_VERSION, type Point } from "./observation";

const UTC =
  /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?Z$/;
const UUID = /^[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}$/i;

export const FIELDS: ReadonlySet<string> = new Set(Observation.keyof().options);
const TEXT_ATTRIBUTES = new Set([...Object.keys(EVENT_ATTRIBUTES), "id", "source", "time", "subject"]);
const CLASSIFICATIONS = new Set<unknown>(Classification.options);
const QUALITIES = new Set<unknown>([undefined, ...Quality.options]);

/** A digit at or past the final Z counts as 0, which pads a short fraction. */
function digitsAt(text: string, start: number, count: number): number {
  let number = 0;
  for (let at = start; at < start + count; at++)
    number = number * 10 + (at < text.length - 1 ? text.charCodeAt(at) - 48 : 0);
  return number;
}

function isPlainInstant(text: unknown): text is string {
  if (typeof text !== "string" || !UTC.test(text)) return false;
  const day = digitsAt(text, 8, 2);
  return day <= 28 || day <= new Date(Date.UTC(digitsAt(text, 0, 4), digitsAt(text, 5, 2), 0)).getUTCDate();
}

export function plainInstant(text: unknown): Micros | undefined {
  if (!isPlainInstant(text)) return undefined;
  const day = Date.UTC(digitsAt(text, 0, 4), digitsAt(text, 5, 2) - 1, digitsAt(text, 8, 2));
  const second = digitsAt(text, 11, 2) * 3600 + digitsAt(text, 14, 2) * 60 + digitsAt(text, 17, 2);
  return BigInt(day) * 1000n + BigInt(second * 1e6 + digitsAt(text, 20, 6));
}

function isName(text: unknown, maxLength: number): boolean {
  return typeof text === "string" && text.length > 0 && text.length <= maxLength && isStorable(text);
}

const isReference = (item: unknown): boolean =>
  isObject(item) &&
  typeof item.type === "string" &&
  typeof item.id === "string" &&
  !Object.hasOwn(item, "__proto__");

/** Every field but the timestamp. */
export function hasPlainFields(data: JsonObject): data is Point["data"] {
  const { stream_id, provenance_id, subject, uncertainty, entity_references: references } = data;
  return (
    isName(stream_id, 512) &&
    stream_id !== "." &&
    stream_id !== ".." &&
    isName(data.unit, 128) &&
    (data.value === null || Number.isFinite(data.value)) &&
    typeof provenance_id === "string" &&
    UUID.test(provenance_id) &&
    data.schema_version === SCHEMA_VERSION &&
    CLASSIFICATIONS.has(data.classification) &&
    QUALITIES.has(data.quality) &&
    (subject === undefined || isName(subject, 1024)) &&
    (uncertainty === undefined || (Number.isFinite(uncertainty) && (uncertainty as number) >= 0)) &&
    (data.pii === undefined || typeof data.pii === "boolean") &&
    (data.context_text === undefined || typeof data.context_text === "string") &&
    (data.event_type === undefined || typeof data.event_type === "string") &&
    (references === undefined || (Array.isArray(references) && references.every(isReference))) &&
    (data.tags === undefined || isObject(data.tags))
  );
}

function hasPlainAttributes(given: JsonObject): boolean {
  for (const name in given) {
    if (name === "data") continue;
    const value = given[name];
    if (TEXT_ATTRIBUTES.has(name) ? typeof value !== "string" : !isValidAttribute([name, value]))
      return false;
  }
  const { time, datacontenttype = EVENT_ATTRIBUTES.datacontenttype } = given;
  return (
    Boolean(given.id && given.source && given.type) &&
    given.specversion === "1.0" &&
    (time === undefined || isPlainInstant(time)) &&
    (datacontenttype === EVENT_ATTRIBUTES.datacontenttype || isJsonMediaType(datacontenttype as string))
  );
}

/** Undefined unless the event is plain. Its members keep the sender's order. */
export function readPlainEvent(given: JsonObject): Outcome<ObservationEvent> | undefined {
  const { data: own, subject } = given;
  if (!isObject(own) || !isPlainInstant(own.timestamp) || !hasPlainAttributes(given)) return undefined;
  for (const field in own) if (!FIELDS.has(field)) return undefined;
  const data = subject === undefined || own.subject !== undefined ? own : { ...own, subject };
  if (!hasPlainFields(data)) return undefined;
  const value = (data === own ? given : { ...given, data }) as ObservationEvent;
  return { ok: true, value, warnings: envelopeWarnings(value).concat(payloadWarnings(data)) };
}
