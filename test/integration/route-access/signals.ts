import { observation, STREAM, ticket } from "../../support/builders";
import { READERS, WRITERS } from "./roles";

export async function signalAccess(project) {
  await project.post("/api/v1/signals", [observation(), ticket()]);
  return {
    "post /api/v1/signals": { roles: WRITERS, body: observation() },
    "post /api/v1/import": { roles: WRITERS, body: observation() },
    "get /api/v1/signals": { roles: READERS },
    "get /api/v1/streams": { roles: READERS },
    "get /api/v1/streams/{stream_id}/series": { roles: READERS, ids: [STREAM] },
  };
}
