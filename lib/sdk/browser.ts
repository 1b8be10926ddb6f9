// `attestary/sdk/browser`: continues the trace of the request that served the page, and submits the page's spans.
import { context, propagation, ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from "@opentelemetry/api";
import { createSender, type RetryOptions } from "./client/http";
import { Queue, type QueueOptions } from "./client/queue";
import { invalid } from "./errors";
import { recordError } from "./tracing/layers";
import { PageContextManager } from "./tracing/page-context";
import { registerProvider } from "./tracing/provider";
import { LAYER_ATTRIBUTE, withSpan } from "./tracing/span";

export * from "./tracing/helpers";
export type { Drop } from "./client/queue";

export interface BrowserOptions extends RetryOptions, QueueOptions {
  /** Takes OTLP JSON. Make it a route of your own server that calls `client.sendTrace`, so that no key is in the page. */
  endpoint: string;
  serviceName?: string;
  /** By default from the page's `Server-Timing` header or its `<meta name="traceparent">`. */
  traceparent?: string;
  /** Other origins whose requests get `traceparent`. Their CORS rules must allow it. */
  propagateTo?: string[];
  /** Gives the path to record, or undefined to leave the request untraced. */
  path?: (path: string) => string | undefined;
}

export interface BrowserTracing {
  readonly traceId: string;
  flush(): Promise<void>;
  /** Puts `fetch` back, and sends what is left. */
  stop(): Promise<void>;
}

/** A request that outlives its page may carry 64 KiB, and a character can take three bytes. */
const LARGEST_BATCH = 20_000;

function servedTraceparent(): string | undefined {
  const [navigation] = performance.getEntriesByType("navigation");
  const timings = (navigation as PerformanceNavigationTiming | undefined)?.serverTiming;
  return (
    timings?.find(({ name }) => name === "traceparent")?.description ??
    document.querySelector<HTMLMetaElement>('meta[name="traceparent"]')?.content
  );
}

function tracedFetch(plain: typeof fetch, options: BrowserOptions): typeof fetch {
  const { endpoint, propagateTo = [], path: choosePath = (path) => path } = options;
  const ownHref = new URL(endpoint, document.baseURI).href;
  return async (input, init) => {
    const request = input instanceof Request ? input : undefined;
    const url = new URL(request?.url ?? String(input), document.baseURI);
    const isOurs = url.href !== ownHref && [location.origin, ...propagateTo].includes(url.origin);
    const path = isOurs ? choosePath(url.pathname) : undefined;
    if (path === undefined) return plain(input, init);

    const method = (init?.method ?? request?.method ?? "GET").toUpperCase();
    const send = (): Promise<Response> => {
      const headers = new Headers(init?.headers ?? request?.headers);
      propagation.inject(context.active(), headers, { set: (to, name, value) => to.set(name, value) });
      return plain(input, { ...init, headers });
    };
    return withSpan(`fetch ${method} ${path}`, send, {
      layer: "data",
      kind: SpanKind.CLIENT,
      attributes: { "http.request.method": method, "url.path": path, "server.address": url.hostname },
      onResult({ status }, span) {
        span.setAttribute("http.response.status_code", status);
        if (status >= 500) span.setStatus({ code: SpanStatusCode.ERROR });
      },
    });
  };
}

export function startBrowserTracing(options: BrowserOptions): BrowserTracing {
  const { endpoint, serviceName = "browser", traceparent = servedTraceparent() } = options;
  if (!endpoint) invalid("endpoint", "is required");
  const send = createSender({ maxRetries: 3, ...options });
  const queue = new Queue(
    async (texts, cancel) => {
      const body = `{"resourceSpans":[${texts.join(",")}]}`;
      const headers = { "content-type": "application/json" };
      await send(
        endpoint,
        { method: "POST", headers, body, keepalive: body.length < LARGEST_BATCH + 1000 },
        cancel,
      );
      return undefined;
    },
    { maxQueueItems: 2000, ...options },
    LARGEST_BATCH,
  );

  const contextManager = new PageContextManager(ROOT_CONTEXT);
  const unregister = registerProvider({
    serviceName,
    contextManager,
    onSpan: (spans) => queue.add([JSON.stringify(spans)]),
  });
  // From the start of the navigation until now. It is the parent of whatever the page does later.
  const attributes = {
    [LAYER_ATTRIBUTE]: "routing",
    "url.path": options.path ? options.path(location.pathname) : location.pathname,
  };
  const served = propagation.extract(ROOT_CONTEXT, { traceparent });
  const page = trace
    .getTracer("attestary")
    .startSpan("page.load", { startTime: performance.timeOrigin, attributes }, served);
  page.end(Date.now());
  contextManager.page = trace.setSpan(served, page);

  const plainFetch = window.fetch;
  window.fetch = tracedFetch(plainFetch.bind(window), options);
  const listening = new AbortController();
  const { signal } = listening;
  window.addEventListener("error", ({ error, message }) => recordError(error ?? message, "uncaught"), {
    signal,
  });
  window.addEventListener("unhandledrejection", ({ reason }) => recordError(reason, "unhandled"), { signal });
  window.addEventListener("pagehide", () => queue.hurry(), { signal });
  document.addEventListener("visibilitychange", () => document.hidden && queue.hurry(), { signal });

  return {
    traceId: page.spanContext().traceId,
    flush: () => queue.flush(),
    stop() {
      listening.abort();
      window.fetch = plainFetch;
      unregister();
      return queue.close(10_000);
    },
  };
}
