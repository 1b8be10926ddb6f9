import { otlp, span, spanId, TRACE_ID } from "../../support/builders";
import { READERS, SHARERS, WRITERS } from "./roles";

export async function traceAccess(project) {
  await project.post("/v1/traces", otlp([span(1)]));
  const newShare = async () => (await project.post("/api/v1/shares", { traceId: TRACE_ID })).body;
  const [kept, revocable] = [await newShare(), await newShare()];
  const token = kept.url.split("/s/")[1];
  const views = {
    outline: [],
    "spans/{spanId}": [spanId(1)],
    matches: [],
    steps: [],
    "export/{format}": ["otlp"],
  };
  return {
    "post /v1/traces": { roles: WRITERS, body: otlp([span(1)]) },
    "post /api/v2/spans": { roles: WRITERS, body: [{ traceId: spanId(1), id: spanId(1) }], status: 202 },
    "get /api/v1/traces": { roles: READERS },
    "get /api/v1/traces/{id}": { roles: READERS, ids: [TRACE_ID] },
    "get /api/v1/traces/{id}/spans": { roles: READERS, ids: [TRACE_ID] },
    "get /api/v1/traces/{id}/compare/{otherId}": { roles: READERS, ids: [TRACE_ID, TRACE_ID] },
    "post /api/v1/shares": { roles: SHARERS, body: { traceId: TRACE_ID }, ids: [] },
    "get /api/v1/traces/{id}/shares": { roles: SHARERS, ids: [TRACE_ID] },
    "delete /api/v1/shares/{id}": { roles: SHARERS, ids: [revocable.id] },
    ...Object.fromEntries(
      Object.entries(views).flatMap(([path, ids]) => [
        [`get /api/v1/traces/{id}/${path}`, { roles: READERS, ids: [TRACE_ID, ...ids] }],
        [`get /api/v1/shared/{token}/${path}`, { ids: [token, ...ids] }],
      ]),
    ),
  };
}
