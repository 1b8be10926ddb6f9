// Compares two traces. Ids differ from run to run, so spans are paired by their place in the tree.
import { z } from "zod";
import type { SpanOutline } from "./span-views";
import { layOutSpans } from "./waterfall";

export const CHANGE_KINDS = ["added", "missing", "slower", "faster"] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

const Side = z
  .object({ spanId: z.string(), durationMs: z.number().nullable(), isError: z.boolean() })
  .nullable();

const SpanChange = z.object({
  name: z.string(),
  service: z.string(),
  parentName: z.string().nullable(),
  base: Side,
  other: Side,
  changeMs: z.number(),
});
export type SpanChange = z.infer<typeof SpanChange>;

const Changes = z.object({ count: z.number(), spans: z.array(SpanChange).describe("The largest changes.") });

export const Comparison = z.object({
  added: Changes,
  missing: Changes,
  slower: Changes,
  faster: Changes,
  unchanged: z.number(),
});
export type Comparison = z.infer<typeof Comparison>;

const MOST_LISTED = 100;
/** A smaller difference than either of these is noise. */
export const NOTABLE = { share: 0.1, ms: 1 };

interface Placed {
  span: SpanOutline;
  parentName: string | null;
}

/** A place is a parent's place, a service and a name, and which of the siblings so named it is. */
function byPlace(spans: readonly SpanOutline[], places: Map<string, number>): Map<number, Placed> {
  const [placed, repeats] = [new Map<number, Placed>(), new Map<string, number>()];
  const ancestors: { place: number; name: string }[] = [];
  const rows = layOutSpans(spans);
  const hasOneRoot = rows[0]?.descendants === rows.length - 1;
  for (const { span, depth } of rows) {
    const parent = ancestors[depth - 1];
    // Roots are paired whatever their names, which often hold an id, so that all beneath them can be.
    const kind = !parent && hasOneRoot ? "root" : JSON.stringify([parent?.place, span.service, span.name]);
    const repeat = repeats.get(kind) ?? 0;
    repeats.set(kind, repeat + 1);
    const place = places.get(kind + repeat) ?? places.size;
    places.set(kind + repeat, place);
    ancestors[depth] = { place, name: span.name };
    placed.set(place, { span, parentName: parent?.name ?? null });
  }
  return placed;
}

function kindOfChange({ base, other, changeMs }: SpanChange): ChangeKind | undefined {
  if (!base || !other) return base ? "missing" : "added";
  if (base.durationMs === null || other.durationMs === null) return undefined;
  if (Math.abs(changeMs) < Math.max(NOTABLE.ms, base.durationMs * NOTABLE.share)) return undefined;
  return changeMs > 0 ? "slower" : "faster";
}

export function compareSpans(
  baseSpans: readonly SpanOutline[],
  otherSpans: readonly SpanOutline[],
): Comparison {
  const places = new Map<string, number>();
  const [before, after] = [byPlace(baseSpans, places), byPlace(otherSpans, places)];
  const side = (placed: Placed | undefined): SpanChange["base"] =>
    placed
      ? { spanId: placed.span.spanId, durationMs: placed.span.durationMs, isError: placed.span.isError }
      : null;

  const found: Record<ChangeKind | "unchanged", SpanChange[]> = {
    added: [],
    missing: [],
    slower: [],
    faster: [],
    unchanged: [],
  };
  for (const [place, { span, parentName }] of new Map([...before, ...after])) {
    const [base, other] = [side(before.get(place)), side(after.get(place))];
    const changeMs = Math.max(other?.durationMs ?? 0, 0) - Math.max(base?.durationMs ?? 0, 0);
    const change = { name: span.name, service: span.service, parentName, base, other, changeMs };
    found[kindOfChange(change) ?? "unchanged"].push(change);
  }
  const largest = (kind: ChangeKind): Comparison[ChangeKind] => ({
    count: found[kind].length,
    spans: found[kind].sort((a, b) => Math.abs(b.changeMs) - Math.abs(a.changeMs)).slice(0, MOST_LISTED),
  });
  return {
    added: largest("added"),
    missing: largest("missing"),
    slower: largest("slower"),
    faster: largest("faster"),
    unchanged: found.unchanged.length,
  };
}
