// Many observations in one Parquet or Arrow blob, inside one envelope.
import { z } from "zod";
import { decodeBase64 } from "../base64";
import { Attributes, attributeWarnings, isValidAttribute } from "../cloudevents/event";
import { withoutNulls, type JsonObject } from "../json";
import { parseWith, refuse } from "../problems";
import type { Outcome } from "../report";
import { envelopeWarnings, EVENT_ATTRIBUTES } from "./event";

export type BlobFormat = "parquet" | "arrow";

const BLOB_MEDIA_TYPE = /^application\/vnd\.apache\.(parquet|arrow\.(file|stream))\s*(;|$)/i;

/** An Arrow stream has no name at its start, only the marker that opens each message. */
export function sniffBlob(bytes: Uint8Array): BlobFormat | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 6));
  if (start.startsWith("PAR1")) return "parquet";
  return start === "ARROW1" || start.startsWith("\xff\xff\xff\xff") ? "arrow" : undefined;
}

export function isBatchEvent({ data_base64: encoded, datacontenttype: type }: JsonObject): boolean {
  if (typeof encoded !== "string") return false;
  const start = decodeBase64(encoded.slice(0, 8));
  return (
    (typeof type === "string" && BLOB_MEDIA_TYPE.test(type)) ||
    (start !== undefined && sniffBlob(start) !== undefined)
  );
}

const BlobAttributes = Attributes.extend({ datacontenttype: z.string().optional() });

/** The attributes that each row's event takes. Its id is the envelope's, with the row's number. */
export function readEnvelope(given: JsonObject): Outcome<Attributes> {
  const { data, data_base64, ...attributes } = withoutNulls(given);
  if (data !== undefined) return refuse("data_base64", "must not be given together with data");
  const parsed = parseWith(BlobAttributes, attributes);
  if (!parsed.ok) return parsed;
  const { specversion, datacontenttype } = EVENT_ATTRIBUTES;
  return {
    ok: true,
    value: {
      ...Object.fromEntries(Object.entries(attributes).filter(isValidAttribute)),
      ...parsed.value,
      specversion,
      datacontenttype,
    },
    warnings: [...attributeWarnings(attributes, parsed.value), ...envelopeWarnings(parsed.value)],
  };
}

export const rowId = (envelopeId: string, row: number): string => `${envelopeId}#${row}`;

export function splitRowId(id: string): { envelopeId: string; row: number } | undefined {
  const [suffix, row] = /#(0|[1-9]\d{0,8})$/.exec(id) ?? [];
  return suffix ? { envelopeId: id.slice(0, -suffix.length), row: Number(row) } : undefined;
}
