// The span that the caller is in, if it is being traced.
import { isSpanContextValid, trace, type SpanContext } from "@opentelemetry/api";

function activeContext(): SpanContext | undefined {
  const context = trace.getActiveSpan()?.spanContext();
  return context && isSpanContextValid(context) ? context : undefined;
}

export function activeIds(): { traceId: string; spanId: string } | undefined {
  const context = activeContext();
  return context && { traceId: context.traceId, spanId: context.spanId };
}

export function activeTraceparent(): string | undefined {
  const context = activeContext();
  return (
    context && `00-${context.traceId}-${context.spanId}-${context.traceFlags.toString(16).padStart(2, "0")}`
  );
}
