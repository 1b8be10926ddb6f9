import { z } from "zod";
import { auditProject } from "@/lib/log/audit-project";
import { getOverview } from "@/lib/overview/get-overview";
import { Overview, OverviewQuery } from "@/lib/overview/schemas";
import { SearchQuery, SearchResults } from "@/lib/search/schemas";
import { searchProject } from "@/lib/search/search-project";
import type { Route } from "../route";

export const dashboardRoutes: Route[] = [
  {
    method: "get",
    path: "/api/v1/overview",
    summary: "The project's figures for a range of time",
    access: "read",
    query: OverviewQuery,
    response: Overview,
    handle: (context, { query }) => getOverview(context, query),
  },
  {
    method: "get",
    path: "/api/v1/search",
    summary: "Find a hash, id, stream, subject or text",
    access: "read",
    query: SearchQuery,
    response: SearchResults,
    handle: (context, { query }) => searchProject(context, query),
  },
  {
    method: "post",
    path: "/api/v1/log/audit",
    summary: "Verify everything stored against the log, as attestary audit does",
    access: "administer",
    response: z.looseObject({
      ok: z.boolean(),
      logSize: z.number(),
      findings: z.array(z.looseObject({ kind: z.string(), detail: z.string() })),
    }),
    handle: (context) => auditProject(context),
  },
];
