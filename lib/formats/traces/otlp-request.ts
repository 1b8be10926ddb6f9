import { z } from "zod";
import { parseJson } from "../json";
import { parseWith, quote, refuse, type Parsed } from "../problems";
import type { HttpRequest } from "./http-request";
import { OtlpSpan, SpanOrigin } from "./otlp-span";
import { Patience } from "./patience";

export interface SentSpan {
  span: OtlpSpan;
  /** The same object for all the spans that share it. */
  origin: SpanOrigin;
  /** Its claim to name the trace, where its format says more than that it has no parent. */
  rootRank?: "declared" | "doubtful" | undefined;
  /** The group of pieces that it was assembled from. */
  group?: string;
  /** The request that the whole trace served, where its format says so outside the spans. */
  request?: HttpRequest;
}

const list = <Item extends z.ZodType>(item: Item) => z.array(item).nullish();
const anything = z.unknown().optional();

const Request = z.object({
  resourceSpans: list(
    z.object({
      resource: anything,
      schemaUrl: anything,
      scopeSpans: list(z.object({ scope: anything, schemaUrl: anything, spans: list(z.unknown()) })),
    }),
  ),
});

/** 64-bit integers may be sent as bare numbers, which `JSON.parse` would round. */
export function quoteLongIntegers(text: string): string {
  // Exporters quote them, and this test is several times quicker than the search.
  if (!/:\s*-?\d{16}/.test(text)) return text;
  return text.replace(/("(?:\w*UnixNano|intValue|value)"\s*:\s*)(-?\d{16,20})(?=\s*[,}])/g, '$1"$2"');
}

export function parseOtlpJson(text: string, maxDepth: number): Parsed<unknown> {
  return parseJson(quoteLongIntegers(text), maxDepth);
}

type SpanReader = (given: unknown, path: (string | number)[]) => Parsed<OtlpSpan>;

/** Fails only if the request has the wrong shape. Each span is then judged alone. */
export function readOtlpRequest(
  value: unknown,
  readSpan: SpanReader = (given, path) => parseWith(OtlpSpan, given, path),
): Parsed<Parsed<SentSpan>[]> {
  const request = parseWith(Request, value);
  if (!request.ok) return request;
  // OTLP ignores unknown members, but a body with nothing else is another format, and would vanish.
  const [unknown] = request.value.resourceSpans === undefined ? Object.keys(value as object) : [];
  if (unknown !== undefined)
    return refuse("resourceSpans", `is required; the body has ${quote(unknown)} instead`);

  const patience = new Patience();
  const spans = (request.value.resourceSpans ?? []).flatMap(
    ({ resource, schemaUrl, scopeSpans }, resourceIndex) =>
      (scopeSpans ?? []).flatMap((group, scopeIndex) => {
        if (!group.spans?.length) return [];
        const path = ["resourceSpans", resourceIndex, "scopeSpans", scopeIndex];
        const origin = patience.one(() =>
          parseWith(
            SpanOrigin,
            { resource, resourceSchemaUrl: schemaUrl, scope: group.scope, scopeSchemaUrl: group.schemaUrl },
            path,
          ),
        );
        return group.spans.map((given, spanIndex): Parsed<SentSpan> => {
          if (!origin.ok) return origin;
          const span = patience.one(() => readSpan(given, [...path, "spans", spanIndex]));
          return span.ok ? { ok: true, value: { span: span.value, origin: origin.value } } : span;
        });
      }),
  );
  return { ok: true, value: spans };
}
