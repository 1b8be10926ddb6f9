import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { errorFromProblems } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { describeSizeLimit, exceedsItemLimit } from "@/lib/core/limits";
import { Collector } from "@/lib/formats/context-collection";
import { ContextForm, toCollection, type Submitted } from "./schemas";
import { collectionId } from "./store-context-collection";
import { submitAsSent } from "./submit-form";

export async function submitContextCollection(context: ProjectContext, input: unknown): Promise<Submitted> {
  authorise(context, "write");
  const form = parseInput(ContextForm, input);
  const oversized = form.signals.findIndex(({ payload }) =>
    exceedsItemLimit(JSON.stringify(payload ?? {}), context.limits),
  );
  if (oversized >= 0) {
    const reason = `is over ${describeSizeLimit(context.limits, "itemBytes")}`;
    throw errorFromProblems("PAYLOAD_TOO_LARGE", [{ field: `signals.${oversized}.payload`, reason }]);
  }
  const collector = new Collector(new Date().toISOString());
  for (const signal of form.signals) collector.add(signal);
  return { id: collectionId(collector), ...(await submitAsSent(context, toCollection(form))) };
}
