import { eq } from "drizzle-orm";
import { retention } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { authorise } from "@/lib/access/permissions";
import { recordAudit, type NewEvent } from "@/lib/audit/record-audit";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { cutoffFor, EXPIRY } from "./expiry";
import { lockRetention, toRetention } from "./retention-rows";
import {
  byKind,
  HoldInput,
  RETAINED_KINDS,
  RetentionForm,
  RetentionPolicy,
  type Retention,
  type RetentionPreview,
} from "./schemas";

export async function getRetention(context: ProjectContext): Promise<Retention> {
  authorise(context, "administer");
  const [row] = await context.db.select().from(retention).where(eq(retention.projectId, context.project.id));
  return toRetention(row);
}

/** `decide` gives nothing when things are as asked already. */
function change(
  context: ProjectContext,
  decide: (
    now: Retention,
  ) => { set: Partial<typeof retention.$inferInsert>; event: Omit<NewEvent, "subject"> } | undefined,
): Promise<Retention> {
  const projectId = context.project.id;
  return inTransaction(context.db, async (tx) => {
    const now = await lockRetention(tx, projectId);
    const decided = decide(now);
    if (!decided) return now;
    const [row] = await tx
      .update(retention)
      .set(decided.set)
      .where(eq(retention.projectId, projectId))
      .returning();
    await recordAudit(tx, context, { ...decided.event, subject: "" });
    return toRetention(row);
  });
}

export async function setRetention(context: ProjectContext, input: unknown): Promise<Retention> {
  authorise(context, "administer");
  const set = parseInput(RetentionPolicy, input);
  const inWords = (days: number | null): string => (days === null ? "for ever" : `${days} d`);
  return change(context, ({ days }) => {
    const changes = RETAINED_KINDS.filter((kind) => days[kind] !== set[kind]).map((kind) => [
      kind,
      `${inWords(days[kind])} → ${inWords(set[kind])}`,
    ]);
    return changes.length > 0
      ? { set, event: { action: "retention.change", details: Object.fromEntries(changes) } }
      : undefined;
  });
}

export async function previewRetention(context: ProjectContext, input: unknown): Promise<RetentionPreview> {
  authorise(context, "administer");
  const policy = parseInput(RetentionPolicy, input);
  const counts = byKind(() => 0);
  for (const kind of RETAINED_KINDS) {
    const days = policy[kind];
    if (days !== null)
      counts[kind] = await EXPIRY[kind].count(context.db, context.project.id, cutoffFor(days));
  }
  return counts;
}

export function policyFromForm(context: ProjectContext, input: unknown): unknown {
  authorise(context, "administer");
  return parseInput(RetentionForm, input);
}

export async function placeHold(context: ProjectContext, input: unknown): Promise<Retention> {
  authorise(context, "administer");
  const { reason } = parseInput(HoldInput, input);
  return change(context, ({ hold }) =>
    hold?.reason === reason
      ? undefined
      : {
          set: { heldSince: new Date(hold?.since ?? Date.now()), holdReason: reason },
          event: { action: "retention.hold", details: { reason } },
        },
  );
}

export async function liftHold(context: ProjectContext): Promise<Retention> {
  authorise(context, "administer");
  return change(context, ({ hold }) =>
    hold
      ? {
          set: { heldSince: null, holdReason: null },
          event: { action: "retention.release", details: { reason: hold.reason } },
        }
      : undefined,
  );
}
