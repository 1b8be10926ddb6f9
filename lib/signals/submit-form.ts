import type { ProjectContext } from "@/lib/core/context";
import { errorFromProblems } from "@/lib/core/errors";
import type { Problem } from "@/lib/formats/problems";
import { ingestSignals } from "./ingest-signals";
import type { Submitted } from "./schemas";

/** Stores what a form has made exactly as the API would, and throws what the API would report. */
export async function submitAsSent(context: ProjectContext, signal: object): Promise<Omit<Submitted, "id">> {
  const report = await ingestSignals(context, { body: Buffer.from(JSON.stringify(signal)) });
  const asFormField = ({ field, reason }: Problem): Problem => ({
    field: field.replace(/^data\./, ""),
    reason,
  });
  if (report.rejectedCount > 0) throw errorFromProblems("INVALID_REQUEST", report.rejected.map(asFormField));
  return { isRepeat: report.accepted === 0, warnings: report.warnings.map(asFormField) };
}
