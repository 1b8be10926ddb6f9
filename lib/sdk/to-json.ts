import { base64 } from "@scure/base";
import { DEFAULT_JSON_DEPTH } from "@/lib/formats/json";
import { invalid } from "./errors";

/** Gives what stands in for a value that JSON cannot hold, or throws. */
type Fallback = (value: unknown, field: string, kind: string) => unknown;

const refuseValue: Fallback = (_value, field, kind) =>
  invalid(field, `${field ? "" : "The value "}is ${kind}, which JSON cannot hold`);

/** For diagnostics, which must not fail over one odd value. */
export const describeValue: Fallback = (value, _field, kind) =>
  typeof value === "number" || typeof value === "bigint" ? String(value) : `[${kind}]`;

/**
 * A copy that is the same once saved as JSON, so that its hash holds and a later change to the original
 * cannot reach it. `JSON.stringify` would quietly turn NaN into null and a Map into `{}`.
 */
export function toJson(given: unknown, fallback: Fallback = refuseValue): unknown {
  const ancestors = new Set<object>();

  function copy(value: unknown, field: string): unknown {
    if (typeof value === "number") return Number.isFinite(value) ? value : fallback(value, field, `${value}`);
    if (typeof value === "bigint") return fallback(value, field, "a bigint");
    if (typeof value === "function" || typeof value === "symbol") return undefined;
    if (typeof value !== "object" || value === null) return value;
    if (value instanceof Uint8Array) return base64.encode(value);
    if (value instanceof Error) return { name: value.name, message: value.message };
    if (value instanceof Promise) return fallback(value, field, "a promise that was not awaited");
    if (ancestors.has(value)) return fallback(value, field, "a circular reference");
    if (ancestors.size >= DEFAULT_JSON_DEPTH) return fallback(value, field, "too deep a nesting");

    ancestors.add(value);
    const copied = copyMembers(value, field);
    ancestors.delete(value);
    return copied;
  }

  function copyMembers(value: object, field: string): unknown {
    const within = (key: string | number): string => (field ? `${field}.${key}` : `${key}`);
    if ("toJSON" in value && typeof value.toJSON === "function") return copy(value.toJSON(), field);
    if (Array.isArray(value)) return Array.from(value, (item, index) => copy(item, within(index)) ?? null);
    if (Symbol.asyncIterator in value) return fallback(value, field, "a stream");
    if (Symbol.iterator in value)
      return fallback(value, field, `a ${value.constructor?.name ?? "collection"}`);
    const members = Object.entries(value).map(([key, member]) => [key, copy(member, within(key))]);
    return Object.fromEntries(members.filter(([, member]) => member !== undefined));
  }

  return copy(given, "");
}
