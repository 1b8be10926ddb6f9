import { z } from "zod";
import { pageOf } from "@/lib/core/paging";
import { adviseOnUnit, UnitQuery } from "@/lib/streams/advise-on-unit";
import { getSeries, SeriesQuery } from "@/lib/streams/get-series";
import { listStreams, StreamQuery } from "@/lib/streams/list-streams";
import { listSubjects } from "@/lib/streams/list-subjects";
import { Series, StreamSummary, UnitAdvice } from "@/lib/streams/schemas";
import type { Route } from "../route";

export const streamRoutes: Route[] = [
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
  {
    method: "get",
    path: "/api/v1/streams/{stream_id}/subjects",
    summary: "The subjects of a stream's latest observations",
    access: "read",
    response: z.object({ items: z.array(z.string()) }),
    handle: (context, request) => listSubjects(context, request.param("stream_id")),
  },
  {
    method: "get",
    path: "/api/v1/units",
    summary: "Check a UCUM code, and suggest others",
    access: "write",
    query: UnitQuery,
    response: UnitAdvice,
    handle: (context, { query }) => adviseOnUnit(context, query),
  },
];
