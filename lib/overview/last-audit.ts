import { eq } from "drizzle-orm";
import { lastAudits } from "@/db/schema";
import { authorise, can } from "@/lib/access/permissions";
import type { ProjectAccess, StoreContext } from "@/lib/core/context";
import { isFault, type AuditReport } from "@/lib/log/schemas";
import type { LastAudit } from "./schemas";

const FAULTS_KEPT = 5;

/** Keeps the outcome for the overview, and gives the report back. */
export async function rememberAudit(
  { db, project }: StoreContext & ProjectAccess,
  report: AuditReport,
): Promise<AuditReport> {
  // A standby or a locked backup can be audited too.
  const [session] = await db.$client<{ transaction_read_only: string }[]>`show transaction_read_only`;
  if (session?.transaction_read_only === "on") return report;

  const faults = report.ok ? [] : report.findings.filter(isFault);
  const outcome = {
    finishedAt: new Date(),
    ok: report.ok,
    logSize: report.logSize,
    faultCount: faults.length,
    faultsText: JSON.stringify(
      faults.slice(0, FAULTS_KEPT).map(({ certificateHash, detail }) => ({ certificateHash, detail })),
    ),
  };
  await db
    .insert(lastAudits)
    .values({ projectId: project.id, ...outcome })
    .onConflictDoUpdate({ target: lastAudits.projectId, set: outcome });
  return report;
}

export async function getLastAudit(context: StoreContext & ProjectAccess): Promise<LastAudit | null> {
  authorise(context, "read");
  const [row] = await context.db
    .select()
    .from(lastAudits)
    .where(eq(lastAudits.projectId, context.project.id));
  if (!row) return null;
  const { ok, logSize, faultCount, finishedAt, faultsText } = row;
  // A fault may name a record of any classification.
  const faults = can(context, "administer") ? (JSON.parse(faultsText) as LastAudit["faults"]) : [];
  return { finishedAt: finishedAt.toISOString(), ok, logSize, faultCount, faults };
}
