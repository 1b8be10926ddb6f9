// A helper for each layer of a web application, with the span and attribute names that Ereo uses.
import { SpanKind, trace, type Attributes } from "@opentelemetry/api";
import { setRoute } from "./request";
import {
  failSpan,
  recordEvent,
  withSpan,
  type Layer,
  type SpanOptions,
  type Traced,
  type Work,
} from "./span";

export type LayerHelper = <Result>(
  name: string,
  work: Work<Result>,
  attributes?: Attributes,
) => Traced<Result>;

/** The span is called `prefix` and the name, and holds the name as `nameAttribute`. */
function helperFor(
  layer: Layer,
  [prefix, nameAttribute]: [string, string],
  options: SpanOptions<unknown> = {},
): LayerHelper {
  return (name, work, attributes) =>
    withSpan(prefix + name, work, {
      ...options,
      layer,
      attributes: () => ({ [nameAttribute]: name, ...attributes }),
    });
}

/** Finds a route. `match` gives one with its `pattern`, which then names the request, or nothing. */
export function traceRoute<Result extends MaybeRoute | PromiseLike<MaybeRoute>>(
  match: Work<Result>,
): Traced<Result> {
  return withSpan("route.match", match, {
    layer: "routing",
    onResult(route, span) {
      const { pattern } = (route as MaybeRoute) ?? {};
      span.setAttributes({ "route.matched": pattern !== undefined, "route.pattern": pattern });
      if (pattern !== undefined) setRoute(pattern);
    },
  });
}
type MaybeRoute = { pattern: string } | null | undefined;

export const traceLoader = helperFor("data", ["loader:", "loader.key"]);

export function recordCache(operation: "get" | "set" | "invalidate", key: string, isHit?: boolean): void {
  recordEvent(`cache.${operation}`, { "cache.key": key, ...(isHit !== undefined && { "cache.hit": isHit }) });
}

export const traceForm = helperFor("forms", ["form:", "form.name"]);

/** Takes errors keyed by field. Only the fields' names are recorded. */
export function recordValidation(errors: object, of: "form" | "rpc" = "form"): void {
  const fields = Object.keys(errors);
  recordEvent(`${of}.validation`, { "validation.valid": fields.length === 0, "validation.fields": fields });
}

/** For a batch of changes to reactive state. */
export const traceSignalBatch = helperFor("signals", ["signals:", "signal.batch"]);

export function recordSignalUpdate(name: string, attributes?: Attributes): void {
  recordEvent("signal.update", { "signal.name": name, ...attributes });
}

export const traceRpc = helperFor("rpc", ["rpc:", "rpc.procedure"]);

const STATEMENT_LENGTH = 200;

/** Give the statement with placeholders: its start is recorded. */
export function traceQuery<Result>(
  statement: string,
  work: Work<Result>,
  attributes?: Attributes,
): Traced<Result> {
  const operation = /[a-z]+/i.exec(statement)?.[0].toLowerCase() ?? "query";
  return withSpan(`db.${operation}`, work, {
    layer: "database",
    kind: SpanKind.CLIENT,
    attributes: () => ({
      "db.operation": operation,
      "db.statement": statement.replace(/\s+/g, " ").trim().slice(0, STATEMENT_LENGTH),
      ...attributes,
    }),
    onResult(result, span) {
      const rows = (result as { rows?: unknown } | undefined)?.rows ?? result;
      if (Array.isArray(rows)) span.setAttribute("db.row_count", rows.length);
    },
  });
}

/** A result that is false, null or undefined counts as denied. */
export const traceAuth = helperFor("auth", ["auth:", "auth.operation"], {
  onResult: (result, span) =>
    span.setAttribute("auth.result", result === false || result == null ? "denied" : "ok"),
});

export const traceHydration = helperFor("islands", ["hydrate:", "island.component"]);

export const traceBuild = helperFor("build", ["build:", "build.stage"]);

/** For an error that was caught: it fails the active span or, outside any, makes a span of its own. */
export function recordError(error: unknown, phase?: string): void {
  const active = trace.getActiveSpan();
  const attributes = { "error.phase": phase };
  if (active?.isRecording()) failSpan(active, error, attributes);
  else withSpan("error", (span) => failSpan(span, error, attributes), { layer: "errors" });
}
