import { isObject } from "../json";

export interface Difference {
  /** Dotted. */
  path: string;
  /** Undefined where a side lacks the member. */
  left: unknown;
  right: unknown;
}

/** The deepest members at which two JSON values differ. The order of an object's keys is no difference. */
export function differences(left: unknown, right: unknown, path: string[] = []): Difference[] {
  const isSameKind = (isObject(left) && isObject(right)) || (Array.isArray(left) && Array.isArray(right));
  if (!isSameKind) return left === right ? [] : [{ path: path.join("."), left, right }];
  const [lefts, rights] = [new Map(Object.entries(left)), new Map(Object.entries(right as object))];
  return [...new Set([...lefts.keys(), ...rights.keys()])].flatMap((key) =>
    differences(lefts.get(key), rights.get(key), [...path, key]),
  );
}
