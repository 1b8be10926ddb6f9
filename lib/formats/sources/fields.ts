// Other systems add and drop fields freely, so their payloads are read by path and not by schema.
import { isObject } from "../json";

type Path = (string | number)[];

export function valueAt(root: unknown, ...path: Path): unknown {
  return path.reduce(
    (value, key) =>
      (isObject(value) || Array.isArray(value)) && Object.hasOwn(value, key)
        ? Reflect.get(value, key)
        : undefined,
    root,
  );
}

/** A number counts as text; blank text counts as absent. */
export function textAt(root: unknown, ...path: Path): string | undefined {
  const value = valueAt(root, ...path);
  if (typeof value === "number") return String(value);
  return typeof value === "string" && value.trim() !== "" ? value : undefined;
}

export function listAt(root: unknown, ...path: Path): unknown[] {
  const value = valueAt(root, ...path);
  return Array.isArray(value) ? value : [];
}

export function textsAt(root: unknown, ...path: Path): string[] {
  return listAt(root, ...path).filter((item) => typeof item === "string");
}

/** In the order of their keys. */
export function entriesAt(root: unknown, ...path: Path): [string, unknown][] {
  const value = valueAt(root, ...path);
  return isObject(value) ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)) : [];
}
