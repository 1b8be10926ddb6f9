import { and, eq, or } from "drizzle-orm";
import { operationalSignals as signals } from "@/db/schema";
import type { ProjectContext } from "@/lib/core/context";
import { errorFromProblems } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { contentKey } from "@/lib/formats/signal-spec/signal";
import { authoriseTriage } from "@/lib/triage/authorise-triage";
import { OperationalForm, toOperationalSignal, type Submitted } from "./schemas";
import { submitAsSent } from "./submit-form";

export async function submitOperationalSignal(context: ProjectContext, input: unknown): Promise<Submitted> {
  authoriseTriage(context);
  const form = parseInput(OperationalForm, input);
  const key = contentKey(form);
  const known = await context.db
    .select({ id: signals.id, key: signals.contentKey })
    .from(signals)
    .where(
      and(
        eq(signals.projectId, context.project.id),
        or(eq(signals.id, form.id), eq(signals.contentKey, key)),
      ),
    );
  // The API would count it as a repeat, and what was typed would be lost.
  if (known.some((signal) => signal.key !== key))
    throw errorFromProblems("CONFLICT", [{ field: "id", reason: "belongs to another signal" }]);
  return {
    id: known[0]?.id ?? form.id,
    ...(await submitAsSent(context, toOperationalSignal(form, new Date().toISOString()))),
  };
}
