import { rmSync } from "node:fs";
import { afterAll, inject } from "vitest";
import { createUser } from "@/lib/access/create-user";
import { insertKey } from "@/lib/access/key-rows";
import { accessAsOperator } from "@/lib/access/project-access";
import { signIn } from "@/lib/access/sessions";
import { ensureSecret } from "@/lib/server/secrets";
import { readSettings } from "@/lib/server/settings";
import { startServer } from "@/lib/server/start";
import { root } from "../../scripts/support/run.js";
import { temporaryFolder } from "../../scripts/support/server.js";
import { apiClient, keyClient } from "./client";
import { createDatabaseOn, shard, type Host } from "./databases";

const unique = () => crypto.randomUUID().replaceAll("-", "");

/** One for a test file, whose servers may share a database. */
const SESSION_SECRET = unique();

export const databaseHost = inject("databaseHost") as Host;
export const isCitus = databaseHost.nodes.length > 0;

export const createEmptyDatabase = (options = "") => createDatabaseOn(databaseHost, options);

/** On a Citus cluster it is already migrated and sharded. */
export async function createDatabase() {
  const url = await createEmptyDatabase();
  if (isCitus) await shard(url, databaseHost);
  return url;
}

/** The real server without its pages, on its own database, until the test file ends. */
export async function startApi(env = {}, dataDir = temporaryFolder()) {
  await ensureSecret(dataDir, "session-secret", () => SESSION_SECRET);
  const settings = readSettings(
    { port: "0", dataDir },
    {
      ATTESTARY_ANONYMOUS_PER_MINUTE: "100000",
      ...env,
      DATABASE_URL: env.DATABASE_URL ?? (await createDatabase()),
    },
  );
  const server = await startServer(settings, { root, dev: false, demo: false, apiOnly: true });
  afterAll(async () => {
    await server.stop();
    rmSync(dataDir, { recursive: true });
  });

  /** Each test takes a project of its own, so no test sees another's data. */
  async function newProject() {
    const context = { ...server.context, ...(await accessAsOperator(server.context, unique())) };
    // Past the audit trail, so that a new project's log is empty.
    const keyFor = async (role: string) =>
      (await insertKey(context.db, { projectId: context.project.id, name: role, role })).key;
    const key = await keyFor("admin");
    /** The cookie of a new member. */
    async function sessionAs(role: string) {
      const credentials = { email: `${unique()}@example.com`, password: unique() };
      await createUser(context, { ...credentials, role });
      return (await signIn(context, "test", credentials))[0].split(";")[0];
    }
    return {
      ...keyClient(server.url, key),
      key,
      context,
      slug: context.project.slug,
      as: async (role: string) => keyClient(server.url, await keyFor(role)),
      sessionAs,
      signedInAs: async (role: string) =>
        apiClient(server.url, { cookie: await sessionAs(role), origin: server.url }),
    };
  }

  return { ...server, dataDir, sql: server.context.db.$client, anonymous: apiClient(server.url), newProject };
}
