// The span around a whole request. It continues the caller's trace, and names its own to the browser.
import {
  context,
  createContextKey,
  propagation,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  type Span,
} from "@opentelemetry/api";
import { activeTraceparent } from "./active";
import { failSpan, startSpan, type Work } from "./span";

export interface RequestOptions {
  /** Gives the path to record, or undefined to leave the request untraced. The query is never recorded. */
  path?: (path: string) => string | undefined;
}

/** As much of Node's request and response as is needed, so that Express and others fit. */
export interface NodeRequest {
  method?: string | undefined;
  url?: string | undefined;
  originalUrl?: string;
  headers: Record<string, string | string[] | undefined>;
}

export interface NodeResponse {
  statusCode: number;
  writableFinished: boolean;
  appendHeader(name: string, value: string): unknown;
  once(event: "close", listener: () => void): unknown;
}

const REQUEST = createContextKey("attestary.request");

/** Names the request after its route, such as `/orders/:id`, so that requests alike group together. */
export function setRoute(pattern: string): void {
  const request = context.active().getValue(REQUEST) as { span: Span; method: string } | undefined;
  request?.span.updateName(`${request.method} ${pattern}`).setAttribute("http.route", pattern);
}

function inRequestSpan<Result>(method: string, path: string, headers: object, work: Work<Result>): Result {
  const options = {
    layer: "request",
    kind: SpanKind.SERVER,
    // Not the active context: on a connection that is kept alive, that may be an earlier request's.
    parent: propagation.extract(ROOT_CONTEXT, headers),
    attributes: { "http.request.method": method, "url.path": path },
  } as const;
  return startSpan(`${method} ${path}`, options, (span) =>
    context.with(context.active().setValue(REQUEST, { span, method }), () => work(span)),
  );
}

/** A page can read this header of its own response, which it cannot do with any other. */
const serverTiming = (): string => `traceparent;desc="${activeTraceparent()}"`;

function noteStatus(span: Span, status: number): void {
  span.setAttribute("http.response.status_code", status);
  if (status >= 500) span.setStatus({ code: SpanStatusCode.ERROR });
}

/** Middleware for `node:http`, Express and Connect. */
export function traceRequests({ path: choosePath = (path) => path }: RequestOptions = {}) {
  return (request: NodeRequest, response: NodeResponse, next: () => unknown): void => {
    const path = choosePath((request.originalUrl ?? request.url ?? "/").replace(/\?[^]*/, ""));
    if (path === undefined) return void next();
    inRequestSpan(request.method ?? "GET", path, request.headers, (span) => {
      if (!span.isRecording()) return void next();
      response.appendHeader("server-timing", serverTiming());
      response.once("close", () => {
        if (response.writableFinished) noteStatus(span, response.statusCode);
        else span.setAttribute("http.aborted", true);
        span.end();
      });
      try {
        next();
      } catch (error) {
        failSpan(span, error);
        throw error;
      }
    });
  };
}

/** Wraps a handler of the Fetch API's kind, as Hono, Bun and Next's route handlers have. */
export function traceHandler<Rest extends unknown[]>(
  handler: (request: Request, ...rest: Rest) => Response | Promise<Response>,
  { path: choosePath = (path) => path }: RequestOptions = {},
): (request: Request, ...rest: Rest) => Promise<Response> {
  return async (request, ...rest) => {
    const path = choosePath(new URL(request.url).pathname);
    if (path === undefined) return handler(request, ...rest);
    const headers = Object.fromEntries(
      propagation.fields().map((name) => [name, request.headers.get(name) ?? undefined]),
    );
    return inRequestSpan(request.method, path, headers, async (span) => {
      try {
        const response = await handler(request, ...rest);
        if (!span.isRecording()) return response;
        noteStatus(span, response.status);
        try {
          response.headers.append("server-timing", serverTiming());
        } catch {
          // The headers of a redirect or of a fetched response cannot be changed.
        }
        return response;
      } catch (error) {
        span.setAttribute("http.response.status_code", 500);
        failSpan(span, error);
        throw error;
      } finally {
        span.end();
      }
    });
  };
}
