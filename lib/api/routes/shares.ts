import { z } from "zod";
import { ById } from "@/lib/access/schemas";
import { createShare } from "@/lib/shares/create-share";
import { listShares } from "@/lib/shares/list-shares";
import { viewSharedTrace } from "@/lib/shares/open-share";
import { revokeShare } from "@/lib/shares/revoke-share";
import { CreatedShare, CreateShareInput, ShareSummary } from "@/lib/shares/schemas";
import type { Route } from "../route";
import { exportRoute, viewRoutes } from "./trace-views";

export const shareRoutes: Route[] = [
  {
    method: "post",
    path: "/api/v1/shares",
    summary: "Make a link that opens one trace without sign-in",
    access: "share",
    body: { "application/json": CreateShareInput },
    response: CreatedShare,
    handle: async (context, request) => createShare(context, await request.json()),
  },
  {
    method: "get",
    path: "/api/v1/traces/{id}/shares",
    summary: "List the links that open a trace now, with their view counts",
    access: "share",
    response: z.object({ items: z.array(ShareSummary) }),
    handle: async (context, request) => ({ items: await listShares(context, request.param("id")) }),
  },
  {
    method: "delete",
    path: "/api/v1/shares/{id}",
    summary: "Revoke a share link",
    access: "share",
    response: ById,
    handle: (context, request) => revokeShare(context, { id: request.param("id") }),
  },
  ...[...viewRoutes, exportRoute].map(({ read, path, ...described }): Route => ({
    ...described,
    method: "get",
    path: `/api/v1/shared/{token}${path}`,
    access: "public",
    handle: async (server, request) => read(await viewSharedTrace(server, request.param("token")), request),
  })),
];
