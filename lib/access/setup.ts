// The one-time link that creates the first admin. Holding its token is the authorisation.
import { and, eq, gt, sql } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { members, projects, setupLinks } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { ServerContext } from "@/lib/core/context";
import { AppError, errorFromProblems } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { sha256Hex } from "@/lib/formats/hash";
import { setRole } from "./member-rows";
import { insertProject, projectColumns } from "./project-rows";
import { SetupInput, slugFrom } from "./schemas";
import { randomSecret } from "./tokens";
import { insertUser } from "./user-rows";

const LINK_LIFE_MS = 24 * 3_600_000;

export async function needsSetup(db: Queryable): Promise<boolean> {
  const admins = await db.select().from(members).where(eq(members.role, "admin")).limit(1);
  return admins.length === 0;
}

/** Undefined once the server has an admin. */
export async function issueSetupLink({ db, publicUrl }: ServerContext): Promise<string | undefined> {
  if (!(await needsSetup(db))) return undefined;
  const token = randomSecret();
  await db
    .insert(setupLinks)
    .values({ tokenHash: sha256Hex(token), expiresAt: new Date(Date.now() + LINK_LIFE_MS) });
  return `${publicUrl}/setup?token=${token}`;
}

async function isUnused(db: Queryable, token: string): Promise<boolean> {
  const links = await db
    .select()
    .from(setupLinks)
    .where(and(eq(setupLinks.tokenHash, sha256Hex(token)), gt(setupLinks.expiresAt, new Date())));
  return links.length > 0;
}

export async function isSetupLinkLive(db: Queryable, token: string): Promise<boolean> {
  return (await isUnused(db, token)) && needsSetup(db);
}

const spentLink = (): AppError => new AppError("NOT_FOUND", "This set-up link has been used or has expired.");

/** Creates the owner, as admin of their first project and of any that commands have made. */
export async function completeSetup({ db, node }: ServerContext, input: unknown): Promise<{ slug: string }> {
  const { token, projectName, ...person } = parseInput(SetupInput, input);
  // Outside the transaction: once one has read every project's members, Citus lets it add no user.
  if (!(await needsSetup(db))) throw spentLink();
  return inTransaction(db, async (tx) => {
    // Each start prints its own link, and two of them must not both succeed.
    await tx.execute(sql`lock table ${setupLinks} in exclusive mode`);
    if (!(await isUnused(tx, token))) throw spentLink();
    await tx.delete(setupLinks);

    const userId = await insertUser(tx, { ...person, isOwner: true });
    if (!userId) throw errorFromProblems("CONFLICT", [{ field: "email", reason: "already has an account" }]);

    const existing = await tx.select(projectColumns).from(projects);
    const first =
      existing.find(({ slug, isSample }) => !isSample && slug === slugFrom(projectName)) ??
      (await insertProject(tx, { name: projectName }));
    const owner = { id: userId, email: person.email };
    for (const project of [first, ...existing])
      await setRole(tx, { node, project, actor: { kind: "user", id: userId } }, owner, "admin");
    return { slug: first.slug };
  });
}
