// Personal data is masked for everyone, admins too, until an admin reveals it, which is audited.
import { and, eq, sql, type SQL } from "drizzle-orm";
import { members } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { authorise } from "@/lib/access/permissions";
import { recordAccess, recordAudit } from "@/lib/audit/record-audit";
import type { ProjectAccess, ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { signalsOf } from "@/lib/formats/cer/bundle";
import { isObject, type JsonObject } from "@/lib/formats/json";
import { maskContextSignal } from "@/lib/formats/upss/mask";
import { REVEAL_MINUTES, RevealInput } from "./schemas";

export function isRevealing({ actor }: ProjectAccess): boolean {
  return actor.revealsUntil !== undefined;
}

/** The observations whose subject the actor may list or filter by; a match would give a masked one away. */
export function hasVisibleSubject(context: ProjectAccess): SQL {
  return isRevealing(context) ? sql`true` : sql`not is_personal`;
}

/** For showing only: its hash no longer holds. */
export function maskBundle(bundle: JsonObject): JsonObject {
  if (!isObject(bundle.context) || !Array.isArray(bundle.context.signals)) return bundle;
  return { ...bundle, context: { ...bundle.context, signals: signalsOf(bundle).map(maskContextSignal) } };
}

const isActor = ({ project, actor }: ProjectAccess): SQL | undefined =>
  and(eq(members.projectId, project.id), eq(members.userId, actor.id));

/** For a person: everything that they open in the project in the next minutes. */
export async function startReveal(context: ProjectContext, input: unknown): Promise<void> {
  authorise(context, "administer");
  const { reason } = parseInput(RevealInput, input);
  const revealsUntil = new Date(Date.now() + REVEAL_MINUTES * 60_000);
  await inTransaction(context.db, async (tx) => {
    await tx.update(members).set({ revealsUntil }).where(isActor(context));
    const details = { reason, until: revealsUntil.toISOString() };
    await recordAudit(tx, context, { action: "reveal.start", subject: "", details });
  });
}

export async function endReveal(context: ProjectContext): Promise<void> {
  authorise(context, "administer");
  await context.db.update(members).set({ revealsUntil: null }).where(isActor(context));
}

/** For a program: this one request. `route` is its method and path, without the query, which may name a subject. */
export async function revealOnce(context: ProjectContext, route: string): Promise<ProjectContext> {
  authorise(context, "administer");
  await recordAccess(context, { action: "reveal.request", subject: route });
  return { ...context, actor: { ...context.actor, revealsUntil: new Date() } };
}
