// Registers OpenTelemetry's own tracer, and hands over each span as it ends, in OTLP's JSON form.
import { context, propagation, trace, type ContextManager, type HrTime } from "@opentelemetry/api";
import { W3CTraceContextPropagator } from "@opentelemetry/core";
import { resourceFromAttributes } from "@opentelemetry/resources";
import { BasicTracerProvider, type ReadableSpan, type Sampler } from "@opentelemetry/sdk-trace-base";
import { toKeyValues } from "@/lib/formats/traces/attributes";
import type { OtlpSpan } from "@/lib/formats/traces/otlp-span";

const nanos = ([seconds, nanoseconds]: HrTime): string =>
  String(BigInt(seconds) * 1_000_000_000n + BigInt(Math.round(nanoseconds)));

export function toOtlpSpan(span: ReadableSpan): OtlpSpan {
  const { traceId, spanId } = span.spanContext();
  return {
    traceId,
    spanId,
    parentSpanId: span.parentSpanContext?.spanId,
    name: span.name,
    // OTLP keeps 0 for "unspecified".
    kind: span.kind + 1,
    startTimeUnixNano: nanos(span.startTime),
    endTimeUnixNano: nanos(span.endTime),
    attributes: toKeyValues(span.attributes),
    droppedAttributesCount: span.droppedAttributesCount,
    events: span.events.map(({ time, name, attributes = {} }) => ({
      timeUnixNano: nanos(time),
      name,
      attributes: toKeyValues(attributes),
    })),
    droppedEventsCount: span.droppedEventsCount,
    links: span.links.map(({ context: { traceId, spanId }, attributes = {} }) => ({
      traceId,
      spanId,
      attributes: toKeyValues(attributes),
    })),
    droppedLinksCount: span.droppedLinksCount,
    status: span.status,
  };
}

export interface ProviderOptions {
  serviceName: string;
  contextManager: ContextManager;
  sampler?: Sampler;
  convert?: (span: ReadableSpan) => OtlpSpan;
  /** Gets one element of an export request's `resourceSpans`. */
  onSpan: (resourceSpans: object) => void;
}

/** Gives the function that turns tracing off again. */
export function registerProvider(options: ProviderOptions): () => void {
  const { serviceName, contextManager, sampler, convert = toOtlpSpan, onSpan } = options;
  const service = { "service.name": serviceName };
  const resource = { attributes: toKeyValues(service) };
  const onEnd = (span: ReadableSpan): void => {
    const { name, version } = span.instrumentationScope;
    onSpan({ resource, scopeSpans: [{ scope: { name, version }, spans: [convert(span)] }] });
  };
  const provider = new BasicTracerProvider({
    resource: resourceFromAttributes(service),
    ...(sampler && { sampler }),
    spanProcessors: [{ onStart() {}, onEnd, async forceFlush() {}, async shutdown() {} }],
  });
  if (!trace.setGlobalTracerProvider(provider))
    throw new Error(
      "A tracer is registered already. The span helpers use it; point its exporter at /v1/traces.",
    );

  const ownsContext = context.setGlobalContextManager(contextManager.enable());
  const ownsPropagation = propagation.setGlobalPropagator(new W3CTraceContextPropagator());
  return () => {
    trace.disable();
    if (ownsContext) context.disable();
    if (ownsPropagation) propagation.disable();
  };
}
