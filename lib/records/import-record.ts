import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { isAppError } from "@/lib/core/errors";
import { orRefuse } from "@/lib/core/input";
import { exceedsItemLimit, tooLarge } from "@/lib/core/limits";
import { memberText, type JsonObject } from "@/lib/formats/json";
import { readJsonItems } from "@/lib/formats/json-items";
import { ReportBuilder, type Report } from "@/lib/formats/report";
import { decodeText } from "@/lib/formats/text";
import { unwrap } from "@/lib/formats/verification/unwrap";
import { examineRecord, WRAPPING_DEPTH, type VerifyOptions } from "@/lib/formats/verification/verify";
import { invalidBundle, reasonsOf } from "./attest-record";
import { type RecordTexts } from "./record-rows";
import { newRecord, storeRecord } from "./store-record";
import { trustedDocuments } from "./trusted-nodes";

/** The bundle keeps its text; its signatures are gathered from wherever the sender put them. */
function textsOf(text: string): RecordTexts {
  const { path, receipt, envelope } = unwrap(JSON.parse(text) as JsonObject);
  return {
    bundleText: path.reduce((outer, name) => memberText(outer, name), text),
    attestationText: JSON.stringify({
      receipt: receipt?.content,
      signature: receipt?.signature,
      attestorKeyId: receipt?.kid,
      verificationEnvelope: envelope?.content,
      verificationEnvelopeSignature: envelope?.signature,
    }),
  };
}

async function importOne(context: ProjectContext, text: string, options: VerifyOptions): Promise<boolean> {
  const { verification, record } = examineRecord(text, options);
  if (verification.verdict === "intact" && verification.kind === "record") {
    throw invalidBundle([
      "No node that this project trusts has signed it. An admin can add its signer under Settings.",
    ]);
  }
  if (verification.verdict === "failed" || verification.verdict === "unsupported")
    throw invalidBundle(reasonsOf(verification));
  if (verification.kind !== "record" || !record)
    throw invalidBundle(["Only a single record with its receipt can be imported."]);

  const texts = textsOf(text);
  if (exceedsItemLimit(texts.bundleText, context.limits))
    throw tooLarge("The record", context.limits, "itemBytes");
  return (await storeRecord(context, newRecord(context, record, { ...texts, attestedAt: new Date() }))).isNew;
}

/** Takes in packages that a trusted node signed: one, an array or JSON Lines. They are logged, not signed again. */
export async function importRecords(context: ProjectContext, file: Uint8Array): Promise<Report> {
  authorise(context, "write");
  const maxDepth = context.limits.jsonDepth;
  const items = orRefuse(readJsonItems(orRefuse(decodeText(file)), maxDepth + WRAPPING_DEPTH + 1));
  const trusted = await trustedDocuments(context);

  const report = new ReportBuilder();
  for (const item of items) {
    try {
      const isNew = await importOne(context, item.text, { trusted, maxDepth });
      report.count({ accepted: Number(isNew), duplicates: Number(!isNew) });
    } catch (error) {
      if (!isAppError(error) || error.code === "LOG_BROKEN") throw error;
      report.reject(
        item,
        error.problems.length > 0 ? error.problems : [{ field: "", reason: error.message }],
      );
    }
  }
  return report.build();
}
