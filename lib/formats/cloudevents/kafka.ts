import { base64 } from "@scure/base";
import { isObject, parseJson, type JsonObject } from "../json";
import { kindOf, refuse, type Parsed } from "../problems";
import { decodeText } from "../text";
import { isBatchEvent, sniffBlob } from "../upss/batch";

/** A header may be given more than once, or with no value. */
export type KafkaHeaders = Record<string, Uint8Array | Uint8Array[] | null | undefined>;

export interface KafkaEvent {
  /** The structured form, with the message's value inside it exactly as it was sent. */
  text: string;
  /** Whether it is the envelope of a Parquet or Arrow batch. */
  isBatch: boolean;
}

/** The binding spells a header `ce_id` and UPSS `ce-id`. Where both are given, the binding's wins. */
function readAttributes(headers: KafkaHeaders): Parsed<Record<string, string>> {
  const attributes = new Map<string, string>();
  for (const spelling of [/^ce-(.+)$/, /^ce_(.+)$/, /^(content-type)$/]) {
    for (const [header, given] of Object.entries(headers)) {
      const name = spelling.exec(header.toLowerCase())?.[1];
      const bytes = Array.isArray(given) ? given.at(-1) : given;
      if (!name || !bytes || name === "data" || name === "data_base64") continue;
      const value = decodeText(bytes, "utf-8");
      if (!value.ok) return refuse(header, "is not valid UTF-8");
      attributes.set(name === "content-type" ? "datacontenttype" : name, value.value);
    }
  }
  return { ok: true, value: Object.fromEntries(attributes) };
}

function readJson(bytes: Uint8Array, maxDepth: number): Parsed<{ text: string; json: unknown }> {
  const text = decodeText(bytes);
  if (!text.ok) return text;
  const json = parseJson(text.value, maxDepth);
  return json.ok ? { ok: true, value: { text: text.value.trim(), json: json.value } } : json;
}

function readStructured(value: Uint8Array, maxDepth: number): Parsed<KafkaEvent> {
  const read = readJson(value, maxDepth);
  if (!read.ok) return read;
  const { text, json } = read.value;
  if (!isObject(json)) return refuse("", `A message must hold one event, but this is ${kindOf(json)}.`);
  if (!("specversion" in json))
    return refuse("specversion", "is required, in the value or as a ce_specversion header");
  return { ok: true, value: { text, isBatch: isBatchEvent(json) } };
}

function readBinary(value: Uint8Array, attributes: JsonObject, maxDepth: number): Parsed<KafkaEvent> {
  if (!("specversion" in attributes)) return refuse("ce_specversion", "is required");
  const withMember = (name: string, json: string): string =>
    `${JSON.stringify(attributes).slice(0, -1)},"${name}":${json}}`;
  if (sniffBlob(value))
    return {
      ok: true,
      value: { text: withMember("data_base64", `"${base64.encode(value)}"`), isBatch: true },
    };
  // Checked alone first, so that a value cannot close `data` and add attributes of its own.
  const data = readJson(value, maxDepth - 1);
  return data.ok ? { ok: true, value: { text: withMember("data", data.value.text), isBatch: false } } : data;
}

/** Reads a message in binary or structured mode. One with no attributes in its headers is taken as structured. */
export function readKafkaEvent(
  value: Uint8Array,
  headers: KafkaHeaders,
  maxDepth: number,
): Parsed<KafkaEvent> {
  const read = readAttributes(headers);
  if (!read.ok) return read;
  const attributes = read.value;
  const isBinary =
    !/^application\/cloudevents/i.test(attributes.datacontenttype ?? "") &&
    ["specversion", "id", "source", "type"].some((name) => name in attributes);
  return isBinary ? readBinary(value, attributes, maxDepth) : readStructured(value, maxDepth);
}
