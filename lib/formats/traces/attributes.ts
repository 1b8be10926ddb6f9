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
  return Object.fromEntries(attributes.map(({ key, value }) => [key, plainValue(value)]));
}

export function serviceOf({ resource }: SpanOrigin): string {
  return (
    resource.attributes.find(({ key }) => key === "service.name")?.value.stringValue || "unknown service"
  );
}
