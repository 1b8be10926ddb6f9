import type { AnyValue, KeyValue, SpanOrigin } from "./otlp-span";

export type PlainAttributes = Record<string, unknown>;

/** What JSON cannot hold (a huge integer, NaN, bytes) stays text. */
function plainValue(value: AnyValue): unknown {
  if (value.intValue !== undefined) {
    return Number.isSafeInteger(Number(value.intValue)) ? Number(value.intValue) : value.intValue;
  }
  if (value.arrayValue) return value.arrayValue.values.map(plainValue);
  if (value.kvlistValue) return plainAttributes(value.kvlistValue.values);
  return value.stringValue ?? value.boolValue ?? value.doubleValue ?? value.bytesValue ?? null;
}

/** Keys stay flat, and `__proto__` is a key like any other. */
export function plainAttributes(attributes: KeyValue[]): PlainAttributes {
  const plain: PlainAttributes = {};
  for (const { key, value } of attributes) {
    // Assigning is several times quicker than defining, but to this one name it would set the prototype.
    if (key === "__proto__")
      return Object.fromEntries(attributes.map((one) => [one.key, plainValue(one.value)]));
    plain[key] = plainValue(value);
  }
  return plain;
}

export function serviceOf({ resource }: SpanOrigin): string {
  return (
    resource.attributes.find(({ key }) => key === "service.name")?.value.stringValue || "unknown service"
  );
}

function toAnyValue(value: unknown): AnyValue {
  if (typeof value === "string") return { stringValue: value };
  if (typeof value === "boolean") return { boolValue: value };
  if (typeof value === "bigint" || Number.isSafeInteger(value)) return { intValue: String(value) };
  if (typeof value === "number") return { doubleValue: Number.isFinite(value) ? value : String(value) };
  if (Array.isArray(value)) return { arrayValue: { values: value.map(toAnyValue) } };
  return value ? { kvlistValue: { values: toKeyValues(value as PlainAttributes) } } : {};
}

/** The reverse of `plainAttributes`. An undefined value is left out. */
export function toKeyValues(attributes: PlainAttributes): KeyValue[] {
  return Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : [{ key, value: toAnyValue(value) }],
  );
}

/** The first of `names` that holds text. */
export function firstText(attributes: PlainAttributes, names: readonly string[]): string | undefined {
  for (const name of names) {
    const value = attributes[name];
    if (typeof value === "string" && value !== "") return value;
  }
  return undefined;
}

/** The first of `names` that holds a count, as a number or as text. Aliases are never added together. */
export function firstCount(attributes: PlainAttributes, names: readonly string[]): number | null {
  for (const name of names) {
    const value = attributes[name];
    if (value !== undefined && typeof value !== "object" && /^\d{1,9}$/.test(String(value)))
      return Number(value);
  }
  return null;
}
