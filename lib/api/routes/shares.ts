import { ById } from "@/lib/access/schemas";
import { SpanDetail } from "@/lib/formats/traces/span-views";
import { createShare } from "@/lib/shares/create-share";
import { getSharedSpan } from "@/lib/shares/open-share";
import { revokeShare } from "@/lib/shares/revoke-share";
import { CreatedShare, CreateShareInput } from "@/lib/shares/schemas";
import type { Route } from "../route";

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
    method: "delete",
    path: "/api/v1/shares/{id}",
    summary: "Revoke a share link",
    access: "share",
    response: ById,
    handle: (context, request) => revokeShare(context, { id: request.param("id") }),
  },
  {
    method: "get",
    path: "/api/v1/shared/{token}/spans/{spanId}",
    summary: "Get one span of a shared trace",
    access: "public",
    response: SpanDetail,
    handle: (server, request) =>
      getSharedSpan(server, { token: request.param("token"), spanId: request.param("spanId") }),
  },
];
