import { base64 } from "@scure/base";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { orLogFault, readHead } from "@/lib/log/log-rows";
import { asFilter, bucketsOf, chooseFrame, readExtents } from "./frame";
import { getLastAudit } from "./last-audit";
import { tally } from "./sampled-rows";
import { OverviewQuery, type Overview } from "./schemas";
import { readObservations, readOpenCritical } from "./signal-figures";
import { readModels, readTraces } from "./trace-figures";

async function readLog(context: ProjectContext): Promise<Overview["log"]> {
  const { value: head, fault = null } = await orLogFault(readHead(context.db, context));
  return {
    checkpoint: head ? { size: head.size, root: base64.encode(head.root) } : null,
    fault,
    lastAudit: await getLastAudit(context),
  };
}

/** What happened in a range of time, counting only what the actor may see. */
export async function getOverview(context: ProjectContext, input: unknown = {}): Promise<Overview> {
  authorise(context, "read");
  const query = parseInput(OverviewQuery, input);
  const extents = await readExtents(context);
  const frame = chooseFrame(query, extents);
  const scope = { context, frame, isExact: query.exact === "true" };

  // Three at a time, so that an open dashboard leaves most of the pool to intake.
  const [signals, traces, rest] = await Promise.all([
    (async () => ({
      ...(await readObservations(scope)),
      tickets: await tally(scope, "tickets"),
      openCritical: await readOpenCritical(scope),
    }))(),
    (async () => ({ ...(await readTraces(scope)), failedTraces: await tally(scope, "failedTraces") }))(),
    (async () => ({
      models: await readModels(scope),
      contextCollections: await tally(scope, "collections"),
      records: await tally(scope, "records"),
      log: await readLog(context),
    }))(),
  ]);
  return {
    ...asFilter(frame),
    buckets: bucketsOf(frame).map(asFilter),
    arrived: { signal: !!extents.signal, trace: !!extents.trace, record: !!extents.record },
    ...signals,
    ...traces,
    ...rest,
  };
}
