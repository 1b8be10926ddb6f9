import { sha256Hex } from "@/lib/formats/hash";
import { toKeyValues } from "@/lib/formats/traces/attributes";
import { FullTraceId } from "@/lib/formats/traces/ids";
import type { SentSpan } from "@/lib/formats/traces/otlp-request";
import type { OtlpSpan } from "@/lib/formats/traces/otlp-span";
import { readAllSpans, type TraceView } from "../trace-view";

/** OTLP allows only hex, so another id is hashed, and kept as an attribute. */
function withHexId(span: OtlpSpan): OtlpSpan {
  const attributes = [...span.attributes, ...toKeyValues({ "execution.trace_id": span.traceId })];
  return { ...span, traceId: sha256Hex(span.traceId).slice(0, 32), attributes };
}

function toResourceSpans(batch: SentSpan[]): object[] {
  const groups = new Map<string, [SentSpan, ...SentSpan[]]>();
  for (const sent of batch) {
    const key = JSON.stringify(sent.origin);
    if (!groups.get(key)?.push(sent)) groups.set(key, [sent]);
  }
  return [...groups.values()].map((group) => {
    const { resource, resourceSchemaUrl, scope, scopeSchemaUrl } = group[0].origin;
    const isHex = FullTraceId.safeParse(group[0].span.traceId).success;
    const spans = group.map(({ span }) => (isHex ? span : withHexId(span)));
    return {
      resource,
      schemaUrl: resourceSchemaUrl,
      scopeSpans: [{ scope, schemaUrl: scopeSchemaUrl, spans }],
    };
  });
}

/** One export request, which any OTLP receiver takes. */
export async function* writeOtlpJson(view: TraceView): AsyncGenerator<string> {
  let separator = "";
  yield '{"resourceSpans":[';
  for await (const batch of readAllSpans(view)) {
    yield separator + JSON.stringify(toResourceSpans(batch)).slice(1, -1);
    separator = ",";
  }
  yield "]}\n";
}
