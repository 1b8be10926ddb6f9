import { z } from "zod";
import { pageOf } from "@/lib/core/paging";
import { ContextSignalInput } from "@/lib/formats/context-signal";
import { Report, type ReportWatcher } from "@/lib/formats/report";
import { Remediation, RootCause, Validation } from "@/lib/formats/signal-spec/documents";
import { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import { ObservationEvent } from "@/lib/formats/upss/event";
import { observationJsonSchema } from "@/lib/formats/upss/json-schema";
import { Observation } from "@/lib/formats/upss/observation";
import { ExportQuery, exportSignals } from "@/lib/signals/export/export-signals";
import { getContextCollection } from "@/lib/signals/get-signal";
import { importFile } from "@/lib/signals/import/import-file";
import { previewFile } from "@/lib/signals/import/preview-file";
import { ingestSignals } from "@/lib/signals/ingest-signals";
import { CollectionQuery, ContextQuery, listContextCollections } from "@/lib/signals/list-context";
import { ObservationQuery } from "@/lib/signals/list-observations";
import { OperationalQuery } from "@/lib/signals/list-operational-signals";
import { listSignals, refuseUnknownFilters } from "@/lib/signals/list-signals";
import { ContextCollectionSummary, ImportOptions, ImportPreview } from "@/lib/signals/schemas";
import { EVENT_LINES, withEventLines } from "../import-events";
import { fileResponse, reportResponse } from "../responses";
import type { Route } from "../route";
import { connectionRoutes } from "./connections";
import { streamRoutes } from "./streams";
import { triageRoutes } from "./triage";

const Signal = z.union([
  ObservationEvent,
  OperationalSignal,
  ContextSignalInput,
  RootCause,
  Remediation,
  Validation,
]);
const BLOBS = {
  "application/vnd.apache.parquet": null,
  "application/vnd.apache.arrow.file": null,
  "application/vnd.apache.arrow.stream": null,
};
const FILES = {
  "text/csv": null,
  "application/json": null,
  "application/jsonl": null,
  "application/octet-stream": null,
  ...BLOBS,
};
const UPSS_SCHEMA_PATH = "/api/schemas/upss-0.4.json";

export const signalRoutes: Route[] = [
  {
    method: "post",
    path: "/api/v1/signals",
    summary: "Send signals: one, an array, JSON Lines, a Parquet or Arrow batch, or CloudEvents in any mode",
    access: "write",
    body: {
      "application/json": z.union([Signal, z.array(Signal)]),
      "application/cloudevents+json": ObservationEvent,
      "application/cloudevents-batch+json": z.array(ObservationEvent),
      "application/upss+json": Observation,
      "application/jsonl": null,
      ...BLOBS,
    },
    response: Report,
    handle: async (context, request) =>
      reportResponse(await ingestSignals(context, { body: await request.bytes(), headers: request.headers })),
  },
  {
    method: "post",
    path: "/api/v1/import",
    summary: `Import a file, sent as the raw body; accept ${EVENT_LINES} for progress and every rejected row`,
    access: "write",
    query: ImportOptions,
    body: FILES,
    response: Report,
    async handle(context, request) {
      const run = (watcher?: ReportWatcher): Promise<Report> =>
        importFile(context, request.stream("importBytes"), request.query, watcher);
      return request.headers.get("accept") === EVENT_LINES
        ? withEventLines(run, context.log)
        : reportResponse(await run());
    },
  },
  {
    method: "post",
    path: "/api/v1/import/preview",
    summary: "See how a file, or its start, would be read",
    access: "write",
    query: ImportOptions,
    body: FILES,
    response: ImportPreview,
    handle: (context, request) => previewFile(context, request.stream("bodyBytes"), request.query),
  },
  {
    method: "get",
    path: "/api/v1/signals",
    summary: "List signals of one kind, newest first, or export them",
    access: "read",
    query: ExportQuery.partial({ format: true })
      .extend(OperationalQuery.shape)
      .extend(ContextQuery.shape)
      .extend(ObservationQuery.shape),
    response: pageOf(Signal),
    async handle(context, { query }) {
      refuseUnknownFilters(query);
      return query.format ? fileResponse(await exportSignals(context, query)) : listSignals(context, query);
    },
  },
  {
    method: "get",
    path: "/api/v1/context-collections",
    summary: "List collections of context signals, newest first",
    access: "read",
    query: CollectionQuery,
    response: pageOf(ContextCollectionSummary),
    handle: (context, { query }) => listContextCollections(context, query),
  },
  {
    method: "get",
    path: "/api/v1/context-collections/{id}",
    summary: "A collection's context signals, in order",
    access: "read",
    response: z.object({ id: z.string(), signals: z.array(ContextSignalInput) }),
    handle: (context, request) => getContextCollection(context, request.param("id")),
  },
  {
    method: "get",
    path: UPSS_SCHEMA_PATH,
    summary: "The JSON Schema of a UPSS 0.4 observation",
    access: "public",
    response: z.looseObject({}),
    handle: ({ publicUrl }) => observationJsonSchema(publicUrl + UPSS_SCHEMA_PATH),
  },
  ...streamRoutes,
  ...triageRoutes,
  ...connectionRoutes,
];
