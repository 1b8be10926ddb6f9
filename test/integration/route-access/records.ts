import { execution, sealed } from "../../support/builders";
import { newNode } from "../../support/node";
import { READERS, SHARERS, WRITERS } from "./roles";

export async function recordAccess(project) {
  const [record, published, other] = [sealed(), sealed(), newNode()];
  const ids = [record.certificateHash];
  await project.post("/api/attest", record);
  await project.post("/api/attest", published);
  await project.post(`/api/v1/records/${published.certificateHash}/publication`, { mode: "proof" });
  const own = (await project.get(`/api/v1/records/${record.certificateHash}`)).text;
  const trust = () => project.post("/api/v1/trusted-nodes", other.keyDocument);
  return {
    "post /api/attest": { roles: WRITERS, body: record },
    "post /api/stamp": { roles: WRITERS, body: record },
    "post /v1/cer/ai/certify": { roles: WRITERS, body: execution() },
    "post /v1/cer/ai/create": { roles: WRITERS, body: execution() },
    "post /api/v1/records/import": { roles: WRITERS, body: own },
    "get /api/v1/records": { roles: READERS },
    "get /api/v1/records/{hash}": { roles: READERS, ids },
    "get /api/v1/records/{hash}/proof": { roles: READERS, ids },
    "get /api/v1/records/{hash}/tlog-proof": { roles: READERS, ids },
    "get /api/v1/records/{hash}/redacted": { roles: SHARERS, ids },
    "post /api/v1/records/{hash}/publication": { roles: SHARERS, ids, body: { mode: "proof" } },
    "delete /api/v1/records/{hash}/publication": { roles: SHARERS, ids },
    "get /api/proofs": { roles: READERS, whenEmpty: { proofs: [] } },
    "get /api/proofs/{hash}": { roles: READERS, ids },
    "get /api/v1/log": { roles: READERS, whenEmpty: { size: 0 } },
    "get /api/v1/log/consistency": { roles: READERS, query: "from=0&to=0", whenEmpty: { hashes: [] } },
    "get /api/v1/trusted-nodes": { roles: READERS, before: trust },
    "post /api/v1/trusted-nodes": { roles: ["admin"], body: other.keyDocument },
    "delete /api/v1/trusted-nodes/{nodeId}": { roles: ["admin"], ids: [other.signer.nodeId], before: trust },
    "post /v1/cer/verify": { body: record },
    "post /v1/project-bundle/verify": { body: record },
    "get /v1/cer/public": { query: `certificate_hash=${published.certificateHash}` },
    "get /v1/resolve/cer/{hash}": { ids: [published.certificateHash] },
    "get /.well-known/nexart-node.json": {},
    "get /.well-known/attestary.json": {},
  };
}
