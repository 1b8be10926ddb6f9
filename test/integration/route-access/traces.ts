import { otlp, span, spanId, TRACE_ID } from "../../support/builders";
import { READERS, SHARERS, WRITERS } from "./roles";

export async function traceAccess(project) {
  await project.post("/v1/traces", otlp([span(1)]));
  const newShare = async () => (await project.post("/api/v1/shares", { traceId: TRACE_ID })).body;
  const [kept, revocable] = [await newShare(), await newShare()];
  return {
    "post /v1/traces": { roles: WRITERS, body: otlp([span(1)]) },
    "get /api/v1/traces": { roles: READERS },
    "get /api/v1/traces/{id}": { roles: READERS, ids: [TRACE_ID] },
    "get /api/v1/traces/{id}/outline": { roles: READERS, ids: [TRACE_ID] },
    "get /api/v1/traces/{id}/spans": { roles: READERS, ids: [TRACE_ID] },
    "get /api/v1/traces/{id}/spans/{spanId}": { roles: READERS, ids: [TRACE_ID, spanId(1)] },
    "post /api/v1/shares": { roles: SHARERS, body: { traceId: TRACE_ID }, ids: [] },
    "delete /api/v1/shares/{id}": { roles: SHARERS, ids: [revocable.id] },
    "get /api/v1/shared/{token}/spans/{spanId}": { ids: [kept.url.split("/s/")[1], spanId(1)] },
  };
}
