import {
  createConnection,
  listConnections,
  listDeliveries,
  replaceSecret,
  revokeConnection,
} from "@/lib/connections/manage-connections";
import { receiveWebhook } from "@/lib/connections/receive-webhook";
import {
  Connection,
  ConnectionWithSecret,
  Delivery,
  NewConnection,
  NewSecret,
} from "@/lib/connections/schemas";
import { pageOf } from "@/lib/core/paging";
import { Report } from "@/lib/formats/report";
import { reportResponse } from "../responses";
import type { Route } from "../route";

export const connectionRoutes: Route[] = [
  {
    method: "post",
    path: "/api/v1/webhooks/{address}",
    summary: "Receive a delivery from Alertmanager, Grafana, PagerDuty, Zendesk or GitHub",
    access: "signed",
    body: { "application/json": null, "application/x-www-form-urlencoded": null },
    response: Report,
    handle: async (server, request) =>
      reportResponse(
        await receiveWebhook(server, request.param("address"), async () => ({
          headers: request.headers,
          body: await request.bytes("itemBytes"),
          accessToken: request.query.access_token,
        })),
      ),
  },
  {
    method: "post",
    path: "/api/v1/connections",
    summary: "Create a webhook connection",
    access: "administer",
    body: { "application/json": NewConnection },
    response: ConnectionWithSecret,
    handle: async (context, request) => createConnection(context, await request.json()),
  },
  {
    method: "get",
    path: "/api/v1/connections",
    summary: "List webhook connections",
    access: "administer",
    response: pageOf(Connection),
    handle: listConnections,
  },
  {
    method: "get",
    path: "/api/v1/connections/{id}/deliveries",
    summary: "A connection's latest deliveries",
    access: "administer",
    response: pageOf(Delivery),
    handle: (context, request) => listDeliveries(context, request.param("id")),
  },
  {
    method: "post",
    path: "/api/v1/connections/{id}/secret",
    summary: "Replace a connection's secret",
    access: "administer",
    body: { "application/json": NewSecret },
    response: ConnectionWithSecret,
    handle: async (context, request) => replaceSecret(context, request.param("id"), await request.json()),
  },
  {
    method: "delete",
    path: "/api/v1/connections/{id}",
    summary: "Revoke a connection; its signals stay",
    access: "administer",
    response: Connection,
    handle: (context, request) => revokeConnection(context, request.param("id")),
  },
];
