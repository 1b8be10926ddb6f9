// The HTTP binding of CloudEvents 1.0.
import { parseJson, type JsonObject } from "../json";
import { readJsonItems, type JsonItem } from "../json-items";
import { refuse, type Parsed } from "../problems";

export function isJsonMediaType(mediaType: string): boolean {
  return /^[^/]+\/([^;]*\+)?json\s*(;|$)/i.test(mediaType.trim());
}

/** Undoes quoting, then percent-encoding, once. A stray `%` stays as it is. */
function decodeHeaderValue(value: string): string | undefined {
  const unquoted = /^".*"$/.test(value) ? value.slice(1, -1).replace(/\\(.)/g, "$1") : value;
  try {
    return unquoted.replace(/(%[0-9a-f]{2})+/gi, (escapes) => decodeURIComponent(escapes));
  } catch {
    return undefined;
  }
}

export function isBinaryMode(headers: Headers): boolean {
  if (/^application\/cloudevents/i.test(headers.get("content-type") ?? "")) return false;
  return ["ce-specversion", "ce-id", "ce-source", "ce-type"].some((name) => headers.has(name));
}

export function readHeaderAttributes(headers: Headers): Parsed<JsonObject> {
  const attributes: [string, string][] = [];
  for (const [header, value] of headers) {
    if (!header.startsWith("ce-") || header === "ce-data" || header === "ce-datacontenttype") continue;
    const decoded = decodeHeaderValue(value);
    if (decoded === undefined) return refuse(header, "is not valid UTF-8 once percent-decoded");
    attributes.push([header.slice(3), decoded]);
  }
  const contentType = headers.get("content-type");
  if (contentType) attributes.push(["datacontenttype", contentType]);
  return { ok: true, value: Object.fromEntries(attributes) };
}

/** The structured form of a binary-mode event, with the body inside it exactly as it was sent. */
function toStructuredText(body: string, headers: Headers): Parsed<string> {
  const attributes = readHeaderAttributes(headers);
  if (!attributes.ok) return attributes;
  return { ok: true, value: `${JSON.stringify(attributes.value).slice(0, -1)},"data":${body.trim()}}` };
}

/** Reads a request in binary, structured or batch mode, or one that holds plain JSON or JSON Lines. */
export function readHttpItems(body: string, headers: Headers, maxDepth: number): Parsed<Iterable<JsonItem>> {
  if (!isBinaryMode(headers)) return readJsonItems(body, maxDepth);
  // Checked alone first, so that a body cannot close `data` and add attributes of its own.
  const data = parseJson(body, maxDepth);
  if (!data.ok) return data;
  const text = toStructuredText(body, headers);
  if (!text.ok) return text;
  return { ok: true, value: [{ index: 0, text: text.value, parsed: parseJson(text.value, maxDepth + 1) }] };
}
