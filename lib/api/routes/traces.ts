import { z } from "zod";
import { pageOf } from "@/lib/core/paging";
import { SpanDetail } from "@/lib/formats/traces/span-views";
import { getSpan, getTrace, getTraceOutline } from "@/lib/traces/get-trace";
import { ingestOtlp } from "@/lib/traces/ingest-otlp";
import { listSpans, SpanQuery } from "@/lib/traces/list-spans";
import { listTraces, TraceQuery } from "@/lib/traces/list-traces";
import { TraceOutline, TraceSummary } from "@/lib/traces/schemas";
import { otlpEncoding, otlpError, otlpResponse } from "../otlp";
import type { Route } from "../route";

export const traceRoutes: Route[] = [
  {
    method: "post",
    path: "/v1/traces",
    summary: "Export spans by OTLP/HTTP",
    access: "write",
    body: {
      "application/x-protobuf": null,
      "application/json": z.looseObject({ resourceSpans: z.array(z.unknown()) }),
    },
    response: z.object({
      partialSuccess: z.object({ rejectedSpans: z.string(), errorMessage: z.string() }).optional(),
    }),
    formatError: otlpError,
    handle: async (context, request) => {
      const message = { encoding: otlpEncoding(request), body: await request.bytes() };
      return otlpResponse(await ingestOtlp(context, message), request);
    },
  },
  {
    method: "get",
    path: "/api/v1/traces",
    summary: "List traces, latest first",
    access: "read",
    query: TraceQuery,
    response: pageOf(TraceSummary),
    handle: (context, { query }) => listTraces(context, query),
  },
  {
    method: "get",
    path: "/api/v1/traces/{id}",
    summary: "Summarise a trace",
    access: "read",
    response: TraceSummary,
    handle: (context, request) => getTrace(context, request.param("id")),
  },
  {
    method: "get",
    path: "/api/v1/traces/{id}/outline",
    summary: "The name and timing of every span of a trace",
    access: "read",
    response: TraceOutline,
    handle: (context, request) => getTraceOutline(context, request.param("id")),
  },
  {
    method: "get",
    path: "/api/v1/traces/{id}/spans",
    summary: "List the spans of a trace, whole",
    access: "read",
    query: SpanQuery,
    response: pageOf(SpanDetail),
    handle: (context, request) => listSpans(context, request.param("id"), request.query),
  },
  {
    method: "get",
    path: "/api/v1/traces/{id}/spans/{spanId}",
    summary: "Get one span",
    access: "read",
    response: SpanDetail,
    handle: (context, request) =>
      getSpan(context, { traceId: request.param("id"), spanId: request.param("spanId") }),
  },
];
