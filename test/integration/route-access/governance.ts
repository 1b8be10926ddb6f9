import { observation, sealed } from "../../support/builders";
import { READERS } from "./roles";

const ADMINS = ["admin"];

export async function governanceAccess(project) {
  await project.post("/api/v1/signals", observation({ subject: "leaver" }));
  const { certificateHash } = (await project.post("/api/attest", sealed())).body;
  await project.post("/api/v1/erasures", { kind: "record", id: certificateHash, reason: "Asked" });
  const erasure = { roles: ADMINS, body: { kind: "subject", id: "leaver", reason: "Asked" } };
  return {
    "get /api/v1/audit-events": { roles: ADMINS },
    "get /api/v1/public-links": { roles: ADMINS },
    "get /api/v1/retention": { roles: ADMINS, whenEmpty: { hold: null } },
    "post /api/v1/retention": { roles: ADMINS, body: {} },
    "post /api/v1/retention/preview": { roles: ADMINS, body: { traces: 1 } },
    "post /api/v1/legal-hold": { roles: ADMINS, body: { reason: "A dispute" } },
    "delete /api/v1/legal-hold": { roles: ADMINS },
    "post /api/v1/erasures": erasure,
    "post /api/v1/erasures/preview": erasure,
    "get /api/v1/records/{hash}/erasure": { roles: READERS, ids: [certificateHash] },
  };
}
