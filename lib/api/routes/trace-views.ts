// What a viewer reads of one trace. Members and share links get the same routes under different paths.
import { Readable } from "node:stream";
import { z } from "zod";
import { SpanDetail } from "@/lib/formats/traces/span-views";
import { exportTrace, type ExportedTrace } from "@/lib/traces/export/export-trace";
import { Replay, SpanMatches, SpanSearch, TraceOutline } from "@/lib/traces/schemas";
import { searchSpans } from "@/lib/traces/search-spans";
import { readOutline, readReplay, readSpan, type TraceView } from "@/lib/traces/trace-view";
import type { ApiRequest } from "../request";
import type { Route } from "../route";

export interface ViewRoute extends Pick<Route, "path" | "summary" | "query" | "response"> {
  read: (view: TraceView, request: ApiRequest) => object | Promise<object>;
}

function download({ filename, mediaType, content }: ExportedTrace): Response {
  const body = Readable.toWeb(Readable.from(content, { objectMode: false })) as ReadableStream;
  return new Response(body, {
    headers: {
      "content-type": mediaType,
      "content-disposition": `attachment; filename="${filename}"`,
      // Should a browser show the file after all, it gets none of this origin's rights.
      "content-security-policy": "sandbox allow-scripts",
    },
  });
}

export const viewRoutes: ViewRoute[] = [
  {
    path: "/outline",
    summary: "The name and timing of every span",
    response: TraceOutline,
    read: readOutline,
  },
  {
    path: "/spans/{spanId}",
    summary: "One span, whole",
    response: SpanDetail,
    read: (view, request) => readSpan(view, request.param("spanId")),
  },
  {
    path: "/matches",
    summary: "The spans with a text in their attributes, events or messages",
    query: SpanSearch.partial(),
    response: SpanMatches,
    read: (view, { query }) => (query.text === undefined ? { spanIds: [] } : searchSpans(view, query)),
  },
  {
    path: "/steps",
    summary: "The steps of an execution-tracer run",
    response: Replay,
    read: readReplay,
  },
];

export const exportRoute: ViewRoute = {
  path: "/export/{format}",
  summary: "A file: `otlp` for OTLP JSON, or `html` for a page that works offline",
  response: z.looseObject({ resourceSpans: z.array(z.unknown()) }),
  read: (view, request) => download(exportTrace(view, { format: request.param("format") })),
};
