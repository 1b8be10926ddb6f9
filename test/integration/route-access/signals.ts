import { observation, STREAM, ticket } from "../../support/builders";
import { READERS, WRITERS } from "./roles";

const TRIAGERS = ["editor", "admin"];
const ADMINS = ["admin"];

export async function signalAccess(project) {
  await project.post("/api/v1/signals", [
    observation(),
    ticket({ id: "t" }),
    { type: "approval", source: "review" },
  ]);
  const [collection] = await project.all("/api/v1/context-collections");
  const cause = { id: "rc", title: "Stale prices", signalIds: ["t"] };
  const remediation = { id: "rem", rootCauseId: "rc", title: "Clear the cache", ownerTeam: "billing" };
  await project.post("/api/v1/root-causes", cause);
  await project.post("/api/v1/remediations", remediation);
  const connection = { name: "Alerts", source: "alertmanager" };
  const connect = async () => (await project.post("/api/v1/connections", connection)).body;
  const [receiving, managed] = [await connect(), await connect()];
  const triage = (body) => ({ roles: TRIAGERS, ids: [], body });

  return {
    "post /api/v1/signals": { roles: WRITERS, body: observation() },
    "post /api/v1/import": { roles: WRITERS, body: observation() },
    "post /api/v1/import/preview": { roles: WRITERS, body: observation() },
    "get /api/v1/signals": { roles: READERS },
    "get /api/v1/context-collections": { roles: READERS },
    "get /api/v1/context-collections/{id}": { roles: READERS, ids: [collection.id] },
    "get /api/schemas/upss-0.4.json": {},
    "get /api/v1/streams": { roles: READERS },
    "get /api/v1/streams/{stream_id}/series": { roles: READERS, ids: [STREAM] },
    "get /api/v1/streams/{stream_id}/subjects": { roles: READERS, ids: [STREAM] },
    "get /api/v1/units": { roles: WRITERS },
    "get /api/v1/inbox": { roles: READERS },
    "get /api/v1/inbox/timeline": { roles: READERS },
    "get /api/v1/inbox/signals/{id}": { roles: READERS, ids: ["t"] },
    "get /api/v1/root-causes/{id}": { roles: READERS, ids: ["rc"] },
    "post /api/v1/inbox/status": triage({ ids: ["t"], status: "ignored" }),
    "post /api/v1/inbox/group": triage({ ids: ["t"], rootCauseId: "rc" }),
    "post /api/v1/root-causes": triage(cause),
    "post /api/v1/root-causes/status": triage({ id: "rc", status: "active" }),
    "post /api/v1/remediations": triage(remediation),
    "post /api/v1/remediations/status": triage({ id: "rem", status: "approved" }),
    // It needs no role, but the connection's secret; webhooks.test.ts sends without one.
    "post /api/v1/webhooks/{address}": {
      ids: [`${receiving.url.split("/").at(-1)}?access_token=${receiving.secret}&`],
      body: { alerts: [] },
    },
    "post /api/v1/connections": { roles: ADMINS, body: connection },
    "get /api/v1/connections": { roles: ADMINS },
    "get /api/v1/connections/{id}/deliveries": { roles: ADMINS, ids: [managed.id] },
    "post /api/v1/connections/{id}/secret": { roles: ADMINS, ids: [managed.id], body: {} },
    "delete /api/v1/connections/{id}": { roles: ADMINS, ids: [managed.id] },
  };
}
