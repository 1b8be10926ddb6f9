import { execution, sealed } from "../../support/builders";
import { READERS, WRITERS } from "./roles";

export async function recordAccess(project) {
  const record = sealed();
  await project.post("/api/attest", record);
  return {
    "post /api/attest": { roles: WRITERS, body: record },
    "post /v1/cer/ai/certify": { roles: WRITERS, body: execution() },
    "get /api/v1/records": { roles: READERS },
    "get /api/v1/records/{hash}": { roles: READERS, ids: [record.certificateHash] },
    "post /v1/cer/verify": { body: record },
    "get /.well-known/nexart-node.json": {},
    "get /.well-known/attestary.json": {},
  };
}
