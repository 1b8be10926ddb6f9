import { signAttestation } from "../../lib/formats/cer/attestation";
import { generateKeyFile } from "../../lib/records/key-file";
import { createNode } from "../../lib/records/node";

/** Another attestation node, which makes packages of what it is given. */
export function newNode() {
  const node = createNode(generateKeyFile(), "test");
  const stamp = { attestationId: "a", attestedAt: new Date().toISOString() };
  return { ...node, attest: (cer) => ({ cer, ...signAttestation(cer, node.signer, stamp) }) };
}
