import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { errorFromProblems } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import type { Problem } from "@/lib/formats/problems";
import { wrapObservation } from "@/lib/formats/upss/event";
import { SCHEMA_VERSION } from "@/lib/formats/upss/observation";
import { ingestSignals } from "./ingest-signals";
import { ObservationForm } from "./schemas";

export interface SubmittedObservation {
  streamId: string;
  warnings: Problem[];
}

/** Makes an event of what a person typed, and stores it exactly as the API would. */
export async function submitObservation(
  context: ProjectContext,
  input: unknown,
): Promise<SubmittedObservation> {
  authorise(context, "write");
  const { id, value = null, pii, ...fields } = parseInput(ObservationForm, input);
  const event = wrapObservation(
    { ...fields, value, pii: pii || undefined, provenance_id: id, schema_version: SCHEMA_VERSION },
    { id, source: `urn:attestary:form:${context.actor.id}`, time: new Date().toISOString() },
  );

  const report = await ingestSignals(context, { body: Buffer.from(JSON.stringify(event)) });
  const asFormField = ({ field, reason }: Problem): Problem => ({
    field: field.replace(/^data\./, ""),
    reason,
  });
  if (report.rejectedCount > 0) throw errorFromProblems("INVALID_REQUEST", report.rejected.map(asFormField));
  return { streamId: fields.stream_id, warnings: report.warnings.map(asFormField) };
}
