// The three ways into a project: a key, a member's session, or a command run on the server.
import { and, eq, isNull, sql } from "drizzle-orm";
import { onlyRow, type Database } from "@/db/client";
import { oncePerDatabase } from "@/db/prepared";
import { apiKeys, members, projects, users } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { OPERATOR, type ProjectAccess, type StoreContext } from "@/lib/core/context";
import { AppError, notFound } from "@/lib/core/errors";
import { inTurns } from "@/lib/core/turns";
import { grantAdmin, projectColumns } from "./project-rows";
import { Slug, type User } from "./schemas";
import { readToken } from "./tokens";

const IS_USE_STALE = sql<boolean>`(${apiKeys.lastUsedAt} is null or ${apiKeys.lastUsedAt} < now() - interval '1 minute')`;

const keyQuery = oncePerDatabase((db) =>
  db
    .select({
      id: apiKeys.id,
      role: apiKeys.role,
      expiresAt: apiKeys.expiresAt,
      isUseStale: IS_USE_STALE,
      project: projectColumns,
    })
    .from(apiKeys)
    .innerJoin(projects, eq(projects.id, apiKeys.projectId))
    .where(
      and(
        eq(apiKeys.projectId, sql.placeholder("projectId")),
        eq(apiKeys.tokenHash, sql.placeholder("tokenHash")),
        isNull(apiKeys.revokedAt),
      ),
    )
    .prepare("key"),
);

async function lookUpKey(db: Database, key: string): Promise<ProjectAccess> {
  const token = readToken("att", key);
  const [found] = token ? await keyQuery(db).execute(token) : [];
  if (!found) throw new AppError("UNAUTHORIZED", "The API key is unknown or has been revoked.");
  if (found.expiresAt && found.expiresAt <= new Date())
    throw new AppError("UNAUTHORIZED", `The API key expired at ${found.expiresAt.toISOString()}.`);
  if (found.isUseStale) {
    await db
      .update(apiKeys)
      .set({ lastUsedAt: sql`now()` })
      .where(and(eq(apiKeys.projectId, found.project.id), eq(apiKeys.id, found.id), IS_USE_STALE));
  }
  return { actor: { kind: "key", id: found.id, role: found.role }, project: found.project };
}

const lookUpTogether = inTurns<{ db: Database; key: string }, ProjectAccess>(([{ db, key }]) =>
  lookUpKey(db, key),
);

/** Nothing is remembered: requests share only a look-up that starts after they came, so revoking acts at once. */
export function accessByKey({ db }: StoreContext, key: string): Promise<ProjectAccess> {
  return lookUpTogether(db, key, { db, key });
}

export async function accessAsMember(
  { db }: StoreContext,
  user: User,
  slug: unknown,
): Promise<ProjectAccess> {
  const parsed = Slug.safeParse(slug);
  const [found] = parsed.success
    ? await db
        .select({ role: members.role, revealsUntil: members.revealsUntil, project: projectColumns })
        .from(projects)
        .innerJoin(members, eq(members.projectId, projects.id))
        .where(and(eq(projects.slug, parsed.data), eq(members.userId, user.id)))
    : [];
  if (!found) throw notFound("project");
  const { role, revealsUntil, project } = found;
  const reveal = role === "admin" && revealsUntil && revealsUntil > new Date() ? { revealsUntil } : {};
  return { actor: { kind: "user", id: user.id, role, ...reveal }, project };
}

/** Creates the project if needed, with the server's owner as its admin so that someone can open it. */
export async function accessAsOperator({ db }: StoreContext, slug: string): Promise<ProjectAccess> {
  const project = await inTransaction(db, async (tx) => {
    const [created] = await tx
      .insert(projects)
      .values({ slug, name: slug })
      .onConflictDoNothing()
      .returning(projectColumns);
    if (!created)
      return onlyRow(await tx.select(projectColumns).from(projects).where(eq(projects.slug, slug)));
    const owners = await tx.select({ id: users.id }).from(users).where(eq(users.isOwner, true));
    for (const owner of owners) await grantAdmin(tx, created.id, owner.id);
    return created;
  });
  return { actor: OPERATOR, project };
}

export async function listProjectsAsOperator({ db }: StoreContext): Promise<ProjectAccess[]> {
  const all = await db.select(projectColumns).from(projects).orderBy(projects.id);
  return all.map((project) => ({ actor: OPERATOR, project }));
}
