// What an outsider gets. Having been published is the authorisation.
import { eq } from "drizzle-orm";
import { publications, records } from "@/db/schema";
import type { ServerContext } from "@/lib/core/context";
import { AppError } from "@/lib/core/errors";
import { normaliseHash } from "@/lib/formats/cer/bundle";
import type { KeyDocument } from "@/lib/formats/cer/key-document";
import type { JsonObject } from "@/lib/formats/json";
import { PROOF_ONLY_TYPE } from "@/lib/formats/verification/examine-proof";
import { receiptClaims } from "@/lib/formats/verification/signatures";
import { unwrap } from "@/lib/formats/verification/unwrap";
import { absenceOf, findErasedPublication } from "@/lib/governance/erased-records";
import { proofIfAny } from "./get-record";
import { ITS_PUBLICATION, packageText } from "./record-rows";
import type { PublicationMode } from "./schemas";
import { trustedDocuments } from "./trusted-nodes";

export interface PublishedRecord {
  certificateHash: string;
  mode: PublicationMode;
  publishedAt: string;
  /** What the mode shows, as a file that any verifier of ours can check. */
  fileText: string;
  /** The original's receipt and log proof, without its content. */
  proofText: string;
  /** This server's keys, and those of the node that signed the original if that is another. */
  trusted: KeyDocument[];
}

/** A hash that is unknown and one that is not published look the same. */
export async function openPublication(server: ServerContext, hash: string): Promise<PublishedRecord> {
  const certificateHash = normaliseHash(hash);
  if (!certificateHash)
    throw new AppError("INVALID_HASH_FORMAT", "A certificate hash is sha256: and 64 hex digits.");
  // Two projects can hold one record; the first to publish it keeps the page.
  const [found] = await server.db
    .select()
    .from(publications)
    .innerJoin(records, ITS_PUBLICATION)
    .where(eq(publications.certificateHash, certificateHash))
    .orderBy(publications.publishedAt)
    .limit(1);
  if (!found) throw absenceOf(await findErasedPublication(server, certificateHash), "published record");

  const { mode, copyText, publishedAt, projectId } = found.publications;
  const owner = { ...server, project: { id: projectId } };
  const [{ value: logProof }, trusted] = await Promise.all([
    proofIfAny(server.db, owner, certificateHash),
    trustedDocuments(owner),
  ]);
  const { receipt, signature } = JSON.parse(found.records.attestationText) as JsonObject;
  const proofOnly = { bundleType: PROOF_ONLY_TYPE, certificateHash, receipt, signature, logProof };
  const proofText = JSON.stringify(proofOnly);
  const { nodeId } = receiptClaims(unwrap(proofOnly));

  return {
    certificateHash,
    mode,
    publishedAt: publishedAt.toISOString(),
    fileText: mode === "full" ? packageText(found.records, logProof) : (copyText ?? proofText),
    proofText,
    trusted: trusted.filter((document, position) => position === 0 || document.nodeId === nodeId),
  };
}
