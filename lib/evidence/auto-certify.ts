import { and, eq, gte, sql } from "drizzle-orm";
import { autoCertification, projects, traces } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { authorise } from "@/lib/access/permissions";
import { projectColumns } from "@/lib/access/project-rows";
import { recordAudit } from "@/lib/audit/record-audit";
import { OPERATOR, type ProjectContext, type ServerContext } from "@/lib/core/context";
import { toAppError } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { certifyTrace, isTrace } from "./certify-trace";
import { AutoCertification, AutoCertificationForm, DEFAULT_QUIET_SECONDS } from "./schemas";

/** For each project in a round, so that a busy one cannot starve the rest. */
const TRACES_PER_ROUND = 100;

export async function getAutoCertification(context: ProjectContext): Promise<AutoCertification> {
  authorise(context, "read");
  const [row] = await context.db
    .select()
    .from(autoCertification)
    .where(eq(autoCertification.projectId, context.project.id));
  return { enabled: row !== undefined, quietSeconds: row?.quietSeconds ?? DEFAULT_QUIET_SECONDS };
}

export async function setAutoCertification(
  context: ProjectContext,
  input: unknown,
): Promise<AutoCertification> {
  authorise(context, "administer");
  const setting = parseInput(AutoCertification, input);
  const { enabled, quietSeconds } = setting;
  const projectId = context.project.id;
  await inTransaction(context.db, async (tx) => {
    await (enabled
      ? tx
          .insert(autoCertification)
          .values({ projectId, quietSeconds })
          .onConflictDoUpdate({ target: autoCertification.projectId, set: { quietSeconds } })
      : tx.delete(autoCertification).where(eq(autoCertification.projectId, projectId)));
    await recordAudit(tx, context, {
      action: "record.auto-certify",
      subject: context.project.slug,
      details: setting,
    });
  });
  return setting;
}

export async function setAutoCertificationFromForm(
  context: ProjectContext,
  input: unknown,
): Promise<AutoCertification> {
  authorise(context, "administer");
  return setAutoCertification(context, parseInput(AutoCertificationForm, input));
}

/** Gives whether more may be waiting. */
async function certifyRound(
  context: ProjectContext,
  { enabledAt, quietSeconds }: typeof autoCertification.$inferSelect,
  stopping?: AbortSignal,
): Promise<boolean> {
  const { projectId, traceId, lastReceivedAt } = traces;
  const quiet = await context.db
    .select({ projectId, traceId, lastReceivedAt })
    .from(traces)
    .where(
      and(
        eq(projectId, context.project.id),
        sql`${traces.llmCalls} > 0 and ${traces.certifiedAsOf} is distinct from ${lastReceivedAt}`,
        gte(lastReceivedAt, enabledAt),
        sql`${lastReceivedAt} <= now() - make_interval(secs => ${quietSeconds})`,
      ),
    )
    .orderBy(lastReceivedAt)
    .limit(TRACES_PER_ROUND);

  for (const trace of quiet) {
    if (stopping?.aborted) return false;
    try {
      await certifyTrace(context, trace.traceId);
    } catch (thrown) {
      const { code, message } = toAppError(thrown, context.log);
      // These pass, and the trace must then still be waiting. Any other fault would only come again.
      if (code === "SERVICE_UNAVAILABLE" || code === "LOG_BROKEN") return false;
      await context.db
        .update(traces)
        .set({ certifiedAsOf: trace.lastReceivedAt, certifyFault: message })
        .where(isTrace(trace));
    }
  }
  return quiet.length === TRACES_PER_ROUND;
}

/** What is waiting is known from the traces themselves, so a restart loses nothing. */
export async function certifyQuietTraces(server: ServerContext, stopping?: AbortSignal): Promise<void> {
  for (let hasMore = true; hasMore && !stopping?.aborted;) {
    const enabled = await server.db
      .select({ setting: autoCertification, project: projectColumns })
      .from(autoCertification)
      .innerJoin(projects, eq(projects.id, autoCertification.projectId));
    hasMore = false;
    for (const { setting, project } of enabled) {
      if (await certifyRound({ ...server, actor: OPERATOR, project }, setting, stopping)) hasMore = true;
    }
  }
}
