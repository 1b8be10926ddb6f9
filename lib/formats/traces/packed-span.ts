// How a span is stored: OTLP JSON without what its row's columns hold, and with attributes as pairs.
import type { AnyValue, OtlpSpan } from "./otlp-span";

/** The members that are not in the text. */
export type SpanFrame = Pick<
  OtlpSpan,
  "traceId" | "spanId" | "parentSpanId" | "startTimeUnixNano" | "endTimeUnixNano"
>;

/** A bare whole number is an `intValue`, and any other a `doubleValue`. The rest keep OTLP's form. */
type PackedValue = string | boolean | number | AnyValue;

type PackedSpan = Partial<Omit<OtlpSpan, keyof SpanFrame | "attributes">> & {
  attributes?: [key: string, value: PackedValue][];
};

export function packValue(value: AnyValue): PackedValue {
  const { intValue, doubleValue } = value;
  if (intValue !== undefined) {
    const integer = Number(intValue);
    return Number.isSafeInteger(integer) && String(integer) === intValue ? integer : value;
  }
  if (typeof doubleValue === "number") return Number.isInteger(doubleValue) ? value : doubleValue;
  return value.stringValue ?? value.boolValue ?? value;
}

function unpackValue(value: PackedValue): AnyValue {
  if (typeof value === "string") return { stringValue: value };
  if (typeof value === "boolean") return { boolValue: value };
  if (typeof value !== "number") return value;
  return Number.isInteger(value) ? { intValue: String(value) } : { doubleValue: value };
}

const unlessEmpty = <Item>(list: Item[]): Item[] | undefined => (list.length > 0 ? list : undefined);

/** Equal spans give equal text. */
export function packSpan(span: OtlpSpan): string {
  return JSON.stringify({
    traceState: span.traceState,
    flags: span.flags,
    name: span.name,
    kind: span.kind || undefined,
    attributes: unlessEmpty(span.attributes.map(({ key, value }) => [key, packValue(value)])),
    droppedAttributesCount: span.droppedAttributesCount,
    events: unlessEmpty(span.events),
    droppedEventsCount: span.droppedEventsCount,
    links: unlessEmpty(span.links),
    droppedLinksCount: span.droppedLinksCount,
    status: span.status.code || span.status.message ? span.status : undefined,
  } satisfies PackedSpan);
}

export function unpackSpan(frame: SpanFrame, text: string): OtlpSpan {
  const { attributes = [], ...given } = JSON.parse(text) as PackedSpan;
  return {
    ...frame,
    name: "",
    kind: 0,
    attributes: attributes.map(([key, value]) => ({ key, value: unpackValue(value) })),
    events: [],
    links: [],
    status: { code: 0 },
    ...given,
  };
}
