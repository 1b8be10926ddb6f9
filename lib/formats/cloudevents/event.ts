import { z } from "zod";
import { decodeBase64 } from "../base64";
import { parseJsonFile, withoutNulls, type JsonObject } from "../json";
import { quote, refuse, type Parsed, type Problem } from "../problems";
import { parseInstant } from "../time";
import { isJsonMediaType } from "./http";

export const Attributes = z.object({
  id: z.string().min(1),
  source: z.string().min(1),
  type: z.string().min(1),
  specversion: z
    .string()
    .regex(/^1\.0(\.\d+)?$/, { error: ({ input }) => `must be 1.0, not ${quote(input)}` }),
  time: z.string().optional(),
  datacontenttype: z
    .string()
    .refine(isJsonMediaType, { error: ({ input }) => `must be a JSON media type, not ${quote(input)}` })
    .optional(),
  dataschema: z.string().optional(),
  subject: z.string().optional(),
});
export type Attributes = z.infer<typeof Attributes>;

/** Splits a structured event into its attributes, unchecked, and its data as a JSON value. */
export function splitEvent(event: JsonObject): Parsed<{ attributes: JsonObject; data: unknown }> {
  const { data, data_base64: encoded, ...attributes } = withoutNulls(event);
  if (encoded === undefined) return { ok: true, value: { attributes, data } };
  if (data !== undefined) return refuse("data_base64", "must not be given together with data");
  const mediaType = attributes.datacontenttype;
  if (typeof mediaType !== "string" || !isJsonMediaType(mediaType)) {
    return refuse("datacontenttype", `must be a JSON media type for data_base64, not ${quote(mediaType)}`);
  }
  const decoded = decodeBase64Json(encoded);
  return decoded.ok ? { ok: true, value: { attributes, data: decoded.value } } : decoded;
}

function decodeBase64Json(encoded: unknown): Parsed<unknown> {
  const bytes = typeof encoded === "string" ? decodeBase64(encoded) : undefined;
  if (!bytes) return refuse("data_base64", "must be base64 text");
  const parsed = parseJsonFile(bytes);
  return parsed.ok ? parsed : refuse("data_base64", `does not hold JSON. ${parsed.problems[0]?.reason}`);
}

export function isValidAttribute([name, value]: [string, unknown]): boolean {
  return /^[a-z0-9]+$/.test(name) && typeof value !== "object";
}

export function attributeWarnings(given: JsonObject, { specversion, time }: Attributes): Problem[] {
  const warnings = Object.entries(given)
    .filter((attribute) => !isValidAttribute(attribute))
    .map(([field]) => ({
      field,
      reason: "is left out: an extension needs a name of a-z and 0-9, and a plain value",
    }));
  if (specversion !== "1.0") {
    warnings.push({ field: "specversion", reason: `should be 1.0; ${quote(specversion)} is read as 1.0` });
  }
  if (time !== undefined && parseInstant(time) === undefined) {
    warnings.push({ field: "time", reason: `should be an RFC 3339 time, not ${quote(time)}` });
  }
  return warnings;
}
