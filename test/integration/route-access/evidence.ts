import { otlp, sealed, span, ticket } from "../../support/builders";
import { READERS, SHARERS, WRITERS } from "./roles";

export async function evidenceAccess(project) {
  const traceId = "e".repeat(32);
  const [record, signal] = [sealed(), ticket()];
  await project.post(
    "/v1/traces",
    otlp([span(1, { traceId, attributes: { "gen_ai.request.model": "helper" } })]),
  );
  await project.post("/api/attest", record);
  await project.post("/api/v1/signals", signal);
  const ids = [record.certificateHash];
  return {
    "post /api/v1/traces/{id}/certify": { roles: WRITERS, ids: [traceId] },
    "post /api/v1/traces/{id}/evidence": { roles: SHARERS, ids: [traceId] },
    "get /api/v1/traces/{id}/signals": { roles: READERS, ids: [traceId] },
    "get /api/v1/signals/uses": { roles: READERS, ids: [], query: `kind=operational&id=${signal.id}` },
    "get /api/v1/records/{hash}/reviews": { roles: READERS, ids },
    "post /api/v1/records/{hash}/reviews": { roles: SHARERS, ids, body: { decision: "approve" } },
    "get /api/v1/auto-certification": { roles: READERS, whenEmpty: { enabled: false } },
    "post /api/v1/auto-certification": { roles: ["admin"], body: { enabled: false } },
  };
}
