import { z } from "zod";
import { operationalSignals } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { reductionPercent } from "@/lib/formats/signal-spec/documents";
import { isRepresentable, toMicros, type Micros } from "@/lib/formats/time";
import { matchingSignals } from "@/lib/signals/operational-filter";
import { DAY } from "@/lib/streams/buckets";
import { DocumentStore } from "./document-rows";
import type { RateComparison, RootCauseDetail } from "./schemas";

export const RootCauseQuery = z.object({
  days: z.coerce
    .number()
    .int()
    .min(1)
    .max(365)
    .default(7)
    .describe("How long before and after a deployment to count."),
});

type Counter = (range: { from?: Micros; to?: Micros }) => Promise<number>;

async function compareRates(
  count: Counter,
  deployedAt: Micros,
  window: Micros,
): Promise<RateComparison | null> {
  const elapsed = BigInt(Date.now()) * 1000n - deployedAt;
  if (elapsed <= 0n || !isRepresentable(deployedAt - window)) return null;
  const measure = async (from: Micros, length: Micros): Promise<RateComparison["before"]> => {
    const found = await count({ from, to: from + length - 1n });
    return { count: found, perDay: (found * Number(DAY)) / Number(length) };
  };
  const afterLength = elapsed < window ? elapsed : window;
  const [before, after] = [
    await measure(deployedAt - window, window),
    await measure(deployedAt, afterLength),
  ];
  return {
    windowMs: Number(window / 1000n),
    afterMs: Number(afterLength / 1000n),
    before,
    after,
    reductionPercent: reductionPercent(before.perDay, after.perDay),
  };
}

/** With its remediations, and the rate of its signals on either side of each deployment. */
export async function getRootCause(
  context: ProjectContext,
  id: string,
  input: unknown,
): Promise<RootCauseDetail> {
  authorise(context, "read");
  const { days } = parseInput(RootCauseQuery, input);
  const documents = new DocumentStore(context.db, context.project.id);
  const rootCause = await documents.get("root-cause", id);
  const count: Counter = async (range) =>
    context.db.$count(operationalSignals, matchingSignals(context.project.id, { rootCause: id, ...range }));

  const remediations: RootCauseDetail["remediations"] = [];
  for (const remediation of await documents.relatedTo("remediation", [id])) {
    const { deployed_at } = remediation;
    remediations.push({
      remediation,
      rates: deployed_at ? await compareRates(count, toMicros(deployed_at), BigInt(days) * DAY) : null,
    });
  }
  return {
    rootCause,
    signalCount: await count({}),
    remediations,
    validations: await documents.relatedTo("validation", [id]),
  };
}
