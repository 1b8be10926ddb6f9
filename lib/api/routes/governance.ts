import { AuditExportQuery, exportAuditEvents } from "@/lib/audit/export-events";
import { AuditQuery, listAuditEvents } from "@/lib/audit/list-events";
import { AuditEvent } from "@/lib/audit/schemas";
import { pageOf } from "@/lib/core/paging";
import { listPublicLinks, PublicLinksQuery } from "@/lib/governance/list-public-links";
import { PublicLink } from "@/lib/governance/schemas";
import { fileResponse } from "../responses";
import type { Route } from "../route";
import { retentionRoutes } from "./retention";

export const governanceRoutes: Route[] = [
  {
    method: "get",
    path: "/api/v1/audit-events",
    summary: "List or export the audit trail, newest first",
    access: "administer",
    query: AuditQuery.extend(AuditExportQuery.partial().shape),
    response: pageOf(AuditEvent),
    handle: async (context, { query }) =>
      query.format ? fileResponse(await exportAuditEvents(context, query)) : listAuditEvents(context, query),
  },
  {
    method: "get",
    path: "/api/v1/public-links",
    summary: "List the live share links and the published records",
    access: "administer",
    query: PublicLinksQuery,
    response: pageOf(PublicLink),
    handle: (context, { query }) => listPublicLinks(context, query),
  },
  ...retentionRoutes,
];
