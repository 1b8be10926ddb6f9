// Spans through OpenTelemetry's API alone, which does nothing until a tracer is registered.
import {
  context,
  SpanStatusCode,
  trace,
  type Attributes,
  type Context,
  type Span,
  type SpanKind,
} from "@opentelemetry/api";
import type { NOTES } from "@/lib/formats/traces/conversion";

export const LAYERS = [
  "request",
  "routing",
  "data",
  "forms",
  "signals",
  "rpc",
  "database",
  "auth",
  "islands",
  "build",
  "errors",
  "custom",
] as const;
export type Layer = (typeof LAYERS)[number];

/** Spelled out, because importing the value would bring the readers of every format into a page. */
export const LAYER_ATTRIBUTE: (typeof NOTES)["layer"] = "ereo.layer";

export type Work<Result> = (span: Span) => Result;

/** A query builder or other thenable is started, and comes back as a promise. */
export type Traced<Result> = Result extends PromiseLike<infer Value> ? Promise<Value> : Result;

export interface SpanOptions<Result> {
  layer?: Layer;
  kind?: SpanKind;
  parent?: Context;
  /** As a function, it runs only if the span is recorded. */
  attributes?: Attributes | (() => Attributes);
  /** Runs only if the span is recorded and the work succeeds. */
  onResult?: (result: Awaited<Result>, span: Span) => void;
}

const STACK_LENGTH = 2000;

export function failSpan(span: Span, error: unknown, attributes: Attributes = {}): void {
  if (!span.isRecording()) return;
  const { name, message, stack } =
    error instanceof Error ? error : { name: typeof error, message: String(error) };
  span.recordException({ name, message, stack: stack?.slice(0, STACK_LENGTH) });
  span.setAttributes({ "error.type": name, ...attributes });
  span.setStatus({ code: SpanStatusCode.ERROR, message });
}

/** Makes the span active while `work` runs, and leaves it open. */
export function startSpan<Result>(
  name: string,
  {
    layer = "custom",
    kind,
    parent = context.active(),
    attributes = {},
  }: Omit<SpanOptions<never>, "onResult">,
  work: Work<Result>,
): Result {
  // Asked for each time: a tracer that was kept would miss a provider that another copy of the API registers.
  const tracer = trace.getTracer("attestary");
  return tracer.startActiveSpan(name, { kind, attributes: { [LAYER_ATTRIBUTE]: layer } }, parent, (span) => {
    if (span.isRecording()) span.setAttributes(typeof attributes === "function" ? attributes() : attributes);
    return work(span);
  });
}

const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === "function";

/** Runs `work` in a span that ends when it returns or settles. What it throws fails the span, and is thrown on. */
export function withSpan<Result>(
  name: string,
  work: Work<Result>,
  options: SpanOptions<Result> = {},
): Traced<Result> {
  return startSpan(name, options, (span): unknown => {
    if (!span.isRecording()) {
      const result = work(span);
      return isThenable(result) ? Promise.resolve(result) : result;
    }
    const succeed = (value: unknown): unknown => {
      options.onResult?.(value as Awaited<Result>, span);
      span.end();
      return value;
    };
    const fail = (error: unknown): never => {
      failSpan(span, error);
      span.end();
      throw error;
    };
    let result: Result;
    try {
      result = work(span);
    } catch (error) {
      return fail(error);
    }
    return isThenable(result) ? Promise.resolve(result).then(succeed, fail) : succeed(result);
  }) as Traced<Result>;
}

/** Adds an event to the active span, if there is one. */
export function recordEvent(name: string, attributes?: Attributes): void {
  trace.getActiveSpan()?.addEvent(name, attributes);
}
