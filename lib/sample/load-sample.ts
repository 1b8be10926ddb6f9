import { eq, sql } from "drizzle-orm";
import { onlyRow } from "@/db/client";
import { LOCKS } from "@/db/locks";
import { members, projects } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { authoriseNewProject } from "@/lib/access/create-project";
import { grantAdmin, insertProject } from "@/lib/access/project-rows";
import { OPERATOR, type ProjectContext, type ServerContext, type UserContext } from "@/lib/core/context";
import type { Report } from "@/lib/formats/report";
import { ingestSignals } from "@/lib/signals/ingest-signals";
import { ingestOtlp } from "@/lib/traces/ingest-otlp";
import { sampleConversations } from "./conversations";
import { loadSampleRecords, withTheirTraces } from "./load-evidence";
import { loadSampleTriage } from "./load-triage";
import { sampleObservations } from "./streams";
import { sampleTicketsAndAlerts } from "./tickets";
import { timelineEnding } from "./timeline";
import { sampleTraces } from "./traces";
import { loadSampleRuns } from "./workflow-runs";

/** A server has one sample project, however many people ask for it at once. */
function ensureSampleProject(
  { db }: ServerContext,
  adminIds: string[],
): Promise<typeof projects.$inferSelect> {
  return inTransaction(db, async (tx) => {
    await tx.execute(sql`select pg_advisory_xact_lock(${LOCKS.sample})`);
    const find = (): Promise<(typeof projects.$inferSelect)[]> =>
      tx.select().from(projects).where(eq(projects.isSample, true));
    if ((await find()).length === 0) await insertProject(tx, { name: "Sample data", isSample: true });
    const project = onlyRow(await find());
    for (const userId of adminIds) await grantAdmin(tx, project.id, userId);
    return project;
  });
}

function requireAccepted({ rejected }: Report): void {
  if (rejected.length > 0) throw new Error(`Sample data was rejected: ${JSON.stringify(rejected[0])}`);
}

/** Goes through the same operations as real data. The story is fixed by the project's age, so this can be repeated. */
async function loadSample(server: ServerContext, adminIds: string[]): Promise<{ slug: string }> {
  const project = await ensureSampleProject(server, adminIds);
  const context: ProjectContext = { ...server, actor: OPERATOR, project };
  const timeline = timelineEnding(project.createdAt);
  const conversations = sampleConversations(timeline);
  const reported = withTheirTraces(sampleTicketsAndAlerts(timeline), conversations);
  const asBody = (value: object): Uint8Array => Buffer.from(JSON.stringify(value));

  requireAccepted(
    await ingestSignals(context, { body: asBody([...sampleObservations(timeline), ...reported]) }),
  );
  requireAccepted(await ingestOtlp(context, { encoding: "json", body: asBody(sampleTraces(conversations)) }));
  requireAccepted(await loadSampleTriage(context, timeline));
  requireAccepted(await loadSampleRuns(context, timeline));
  await loadSampleRecords(context, timeline, conversations, reported);
  return { slug: project.slug };
}

/** The dashboard's button. */
export async function loadSampleForUser(context: UserContext): Promise<{ slug: string }> {
  await authoriseNewProject(context);
  return loadSample(context, [context.user.id]);
}

/** `--demo`. An admin created later by the set-up link joins every project anyway. */
export async function loadSampleForAdmins(server: ServerContext): Promise<{ slug: string }> {
  const admins = await server.db
    .selectDistinct({ id: members.userId })
    .from(members)
    .where(eq(members.role, "admin"));
  return loadSample(
    server,
    admins.map(({ id }) => id),
  );
}
