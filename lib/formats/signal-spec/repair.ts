import { isObject, withoutNulls, type JsonObject } from "../json";
import { quote, refuse, type Problem } from "../problems";
import type { Outcome } from "../report";
import { respellInstant } from "../time";

/** Mends what signal-spec's own examples and pages do against its schemas, and says so. */
export function repairDocument(
  given: JsonObject,
  shape: object,
  statusAliases: Record<string, string> = {},
): Outcome<JsonObject> {
  const document = withoutNulls(given);
  const warnings: Problem[] = [];

  const { status } = document;
  if (typeof status === "string" && Object.hasOwn(statusAliases, status)) {
    document.status = statusAliases[status];
    warnings.push({ field: "status", reason: `${quote(status)} is read as ${statusAliases[status]}` });
  }

  for (const [field, value] of Object.entries(document)) {
    if (typeof value !== "string" || !/_(at|seen)$/.test(field) || !Object.hasOwn(shape, field)) continue;
    const time = respellInstant(value);
    document[field] = time;
    if (time !== value) warnings.push({ field, reason: `should be written ${time}` });
  }

  const metadata = document.metadata ?? {};
  const extras = Object.entries(document).filter(([key]) => !Object.hasOwn(shape, key));
  if (extras.length > 0 && isObject(metadata)) {
    for (const [key] of extras) {
      if (!("metadata" in shape)) return refuse(key, "is not a known field");
      if (Object.hasOwn(metadata, key))
        return refuse(key, "is not a signal field, and metadata has one by that name");
      warnings.push({ field: key, reason: "is not a signal field; it is kept in metadata" });
    }
    document.metadata = { ...metadata, ...Object.fromEntries(extras) };
  }
  return { ok: true, value: document, warnings };
}
