import { z } from "zod";
import { parseInput } from "@/lib/core/input";
import { pageOf } from "@/lib/core/paging";
import { Report } from "@/lib/formats/report";
import { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import { ObservationEvent } from "@/lib/formats/upss/event";
import { Observation } from "@/lib/formats/upss/observation";
import { importFile } from "@/lib/signals/import/import-file";
import { ingestSignals } from "@/lib/signals/ingest-signals";
import { listObservations, ObservationQuery } from "@/lib/signals/list-observations";
import { listOperationalSignals, OperationalQuery } from "@/lib/signals/list-operational-signals";
import { ImportOptions } from "@/lib/signals/schemas";
import { getSeries, SeriesQuery } from "@/lib/streams/get-series";
import { listStreams, StreamQuery } from "@/lib/streams/list-streams";
import { Series, StreamSummary } from "@/lib/streams/schemas";
import { reportResponse } from "../responses";
import type { Route } from "../route";

const Signal = z.union([ObservationEvent, OperationalSignal]);
const Kind = z.object({ kind: z.enum(["observation", "operational"]).default("observation") });

export const signalRoutes: Route[] = [
  {
    method: "post",
    path: "/api/v1/signals",
    summary: "Send signals: one, an array, JSON Lines, or CloudEvents in any mode",
    access: "write",
    body: {
      "application/json": z.union([Signal, z.array(Signal)]),
      "application/cloudevents+json": ObservationEvent,
      "application/cloudevents-batch+json": z.array(ObservationEvent),
      "application/upss+json": Observation,
      "application/jsonl": null,
    },
    response: Report,
    handle: async (context, request) =>
      reportResponse(await ingestSignals(context, { body: await request.bytes(), headers: request.headers })),
  },
  {
    method: "post",
    path: "/api/v1/import",
    summary: "Import a file, sent as the raw body",
    access: "write",
    query: ImportOptions,
    body: { "text/csv": null, "application/jsonl": null },
    response: Report,
    handle: async (context, request) =>
      reportResponse(await importFile(context, request.stream("importBytes"), request.query)),
  },
  {
    method: "get",
    path: "/api/v1/signals",
    summary: "List signals of one kind, newest first",
    access: "read",
    query: Kind.extend(OperationalQuery.shape).extend(ObservationQuery.shape),
    response: pageOf(Signal),
    handle: (context, { query }) =>
      (parseInput(Kind, query).kind === "observation" ? listObservations : listOperationalSignals)(
        context,
        query,
      ),
  },
  {
    method: "get",
    path: "/api/v1/streams",
    summary: "List streams",
    access: "read",
    query: StreamQuery,
    response: pageOf(StreamSummary),
    handle: (context, { query }) => listStreams(context, query),
  },
  {
    method: "get",
    path: "/api/v1/streams/{stream_id}/series",
    summary: "Totals of a stream over a range, whole and in buckets",
    access: "read",
    query: SeriesQuery,
    response: Series,
    handle: (context, request) => getSeries(context, request.param("stream_id"), request.query),
  },
];
