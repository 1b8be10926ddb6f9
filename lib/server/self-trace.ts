// `serve --trace-self`: the server traces its own pages with the SDK's helpers, into a project of their own.
import type { RequestListener } from "node:http";
import { ROOT_CONTEXT, trace } from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import {
  ParentBasedSampler,
  SamplingDecision,
  type ReadableSpan,
  type Sampler,
} from "@opentelemetry/sdk-trace-base";
import { PostgresJsPreparedQuery } from "drizzle-orm/postgres-js";
import { accessAsOperator } from "@/lib/access/project-access";
import { isApiPath } from "@/lib/api/app";
import type { ServerContext } from "@/lib/core/context";
import { toKeyValues } from "@/lib/formats/traces/attributes";
import type { KeyValue, OtlpSpan } from "@/lib/formats/traces/otlp-span";
import { Queue } from "@/lib/sdk/client/queue";
import { traceQuery } from "@/lib/sdk/tracing/layers";
import { registerProvider, toOtlpSpan } from "@/lib/sdk/tracing/provider";
import { traceRequests } from "@/lib/sdk/tracing/request";
import { LAYER_ATTRIBUTE, type Layer } from "@/lib/sdk/tracing/span";
import { importTraceFile } from "@/lib/traces/import-trace-file";

const SELF_TRACE_PROJECT = "attestary-self";

const CLOSING_MS = 5000;

/** Listed, because Next's spans hold whole URLs, and a failed query's message holds its values. */
const KEPT =
  /^(ereo\.layer|url\.path|http\.(request\.method|response\.status_code|route|aborted)|next\.(route|segment)|(db\.(operation|statement|row_count))|(error|exception)\.type|auth\.(operation|result)|loader\.key|form\.name|validation\.\w+)$/;

/** Of the spans that Next and the sign-in library add once tracing is on. */
const LAYER_OF_SCOPE = new Map<string, Layer>([
  ["next.js", "routing"],
  ["better-auth", "auth"],
]);

/** Share links and invitations carry their secret in the path, and a set-up link in the query. */
const withoutSecrets = (text: string): string =>
  text.replace(/\/(s|invite)\/(?!\[)[^/\s]+/, "/$1/[token]").replace(/\?\S*/, "");

function convert(ended: ReadableSpan): OtlpSpan {
  const span = toOtlpSpan(ended);
  const kept = (attributes: KeyValue[]): KeyValue[] => attributes.filter(({ key }) => KEPT.test(key));
  const layer = toKeyValues({ [LAYER_ATTRIBUTE]: LAYER_OF_SCOPE.get(ended.instrumentationScope.name) });
  return {
    ...span,
    name: withoutSecrets(span.name),
    attributes: [...kept(span.attributes), ...layer],
    events: span.events.map((event) => ({ ...event, attributes: kept(event.attributes) })),
    status: { code: span.status.code },
  };
}

/** Only a request for a page begins a trace, so that storing a trace never makes another. */
const pagesOnly: Sampler = {
  shouldSample: (_context, _traceId, _name, _kind, attributes) => ({
    decision:
      attributes[LAYER_ATTRIBUTE] === "request"
        ? SamplingDecision.RECORD_AND_SAMPLED
        : SamplingDecision.NOT_RECORD,
  }),
};

/** Drizzle has no hook around a query, so its one method that runs them is wrapped. Gives the undoing. */
function traceQueries(): () => void {
  const { prototype } = PostgresJsPreparedQuery;
  const { execute } = prototype;
  prototype.execute = function (values) {
    const run = (): Promise<unknown> => execute.call(this, values);
    return trace.getActiveSpan()?.isRecording() ? traceQuery(this.getQuery().sql, run) : run();
  };
  return () => void (prototype.execute = execute);
}

export interface SelfTrace {
  around(listener: RequestListener): RequestListener;
  stop(): Promise<void>;
}

export async function startSelfTrace(server: ServerContext): Promise<SelfTrace> {
  const context = { ...server, ...(await accessAsOperator(server, SELF_TRACE_PROJECT)) };
  const queue = new Queue((texts) => importTraceFile(context, Buffer.from(texts.join("\n")), {}));
  const contextManager = new AsyncLocalStorageContextManager();
  const unregister = registerProvider({
    serviceName: "attestary",
    contextManager,
    sampler: new ParentBasedSampler({ root: pagesOnly, remoteParentSampled: pagesOnly }),
    convert,
    // The queue's timer would otherwise carry a page's span on into the storing.
    onSpan: (spans) =>
      contextManager.with(ROOT_CONTEXT, () => queue.add([JSON.stringify({ resourceSpans: [spans] })])),
  });
  const untraceQueries = traceQueries();
  const middleware = traceRequests({
    path: (path) =>
      isApiPath(path) || /^\/(_next\/|icon\.svg|favicon)/.test(path) ? undefined : withoutSecrets(path),
  });
  return {
    around: (listener) => (request, response) => {
      // The dashboard fetches every link in view ahead of time, which would bury the pages that were opened.
      if (request.headers["next-router-prefetch"]) listener(request, response);
      else middleware(request, response, () => listener(request, response));
    },
    stop() {
      untraceQueries();
      unregister();
      return queue.close(CLOSING_MS);
    },
  };
}
