import { z } from "zod";
import { recordAccess } from "@/lib/audit/record-audit";
import { AppError } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { pageOf } from "@/lib/core/paging";
import { isWhollyRejected, Report } from "@/lib/formats/report";
import { SpanDetail } from "@/lib/formats/traces/span-views";
import { compareTraces } from "@/lib/traces/compare-traces";
import { getTrace, viewTrace } from "@/lib/traces/get-trace";
import { ingestOtlp } from "@/lib/traces/ingest-otlp";
import { ingestZipkin } from "@/lib/traces/ingest-zipkin";
import { listSpans, SpanQuery } from "@/lib/traces/list-spans";
import { listTraces, TraceQuery } from "@/lib/traces/list-traces";
import { ExportOptions, TraceComparison, TraceSummary, ViewOptions } from "@/lib/traces/schemas";
import { otlpEncoding, otlpError, otlpResponse } from "../otlp";
import type { Route } from "../route";
import { exportRoute, viewRoutes, type ViewRoute } from "./trace-views";

function forMembers({ read, path, query, ...described }: ViewRoute, options: z.ZodObject): Route {
  return {
    ...described,
    method: "get",
    path: `/api/v1/traces/{id}${path}`,
    access: "read",
    query: options.extend(query?.shape ?? {}),
    handle: async (context, request) => {
      const given = parseInput(options, request.query);
      const view = await viewTrace(context, request.param("id"), given);
      const answer = await read(view, request);
      const details = { format: request.param("format"), redact: given.redact === "true" };
      if (path === exportRoute.path)
        await recordAccess(context, { action: "export.trace", subject: request.param("id"), details });
      return answer;
    },
  };
}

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
    method: "post",
    path: "/api/v2/spans",
    summary: "Report Zipkin v2 spans. Success is 202, and 400 if none is valid",
    access: "write",
    body: { "application/json": z.array(z.looseObject({ traceId: z.string(), id: z.string() })) },
    response: Report,
    handle: async (context, request) => {
      if (/protobuf|thrift/.test(request.mediaType)) {
        throw new AppError("UNSUPPORTED_MEDIA_TYPE", "Set the Zipkin reporter's encoding to JSON.");
      }
      const report = await ingestZipkin(context, await request.bytes());
      return Response.json(report, { status: isWhollyRejected(report) ? 400 : 202 });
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
    path: "/api/v1/traces/{id}/spans",
    summary: "List the spans of a trace, whole",
    access: "read",
    query: SpanQuery,
    response: pageOf(SpanDetail),
    handle: (context, request) => listSpans(context, request.param("id"), request.query),
  },
  {
    method: "get",
    path: "/api/v1/traces/{id}/compare/{otherId}",
    summary: "The spans that another trace adds, lacks, or runs slower or faster",
    access: "read",
    response: TraceComparison,
    handle: (context, request) =>
      compareTraces(context, { baseId: request.param("id"), otherId: request.param("otherId") }),
  },
  ...viewRoutes.map((route) => forMembers(route, ViewOptions)),
  forMembers(exportRoute, ExportOptions),
];
