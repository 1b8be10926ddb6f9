import { mkdir, readdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { destination, pino, type Logger } from "pino";
import { closeDatabase, openDatabase, type Database } from "@/db/client";
import { createAuth } from "@/lib/access/auth";
import { createAnonymousThrottle, createSignInThrottle } from "@/lib/access/throttle";
import { randomSecret } from "@/lib/access/tokens";
import type { ServerContext } from "@/lib/core/context";
import { ensureSecret } from "./secrets";
import type { Settings } from "./settings";
import { ensureSigningKeys, openNode } from "./signing-keys";

const PAGE_POOL_SIZE = 5;
const SCRATCH_LIFE_MS = 24 * 3_600_000;

export interface Contexts {
  api: ServerContext;
  /** The same but for a pool of its own, so that heavy intake cannot starve the pages. */
  pages: ServerContext;
  sessionSecret: string;
  logger: Logger;
  close(): Promise<void>;
}

/** Sweeps up after imports that a crash cut short. */
async function prepareScratch(dataDir: string): Promise<string> {
  const folder = join(dataDir, "scratch");
  await mkdir(folder, { recursive: true, mode: 0o700 });
  for (const name of await readdir(folder)) {
    const file = await stat(join(folder, name)).catch(() => undefined);
    if (file && Date.now() - file.mtimeMs > SCRATCH_LIFE_MS) await rm(join(folder, name), { force: true });
  }
  return folder;
}

export async function createContexts(
  settings: Settings,
  { databaseUrl, publicUrl, root }: { databaseUrl: string; publicUrl: string; root: string },
): Promise<Contexts> {
  const { dataDir, limits, poolSize } = settings;
  const secret = settings.sessionSecret ?? (await ensureSecret(dataDir, "session-secret", randomSecret));
  await ensureSigningKeys(settings);
  const node = openNode(settings, root);
  const scratchDir = await prepareScratch(dataDir);
  const open = (size: number): Database => openDatabase(databaseUrl, size, limits.lockWaitSeconds);
  const [apiDb, pageDb] = [open(poolSize), open(PAGE_POOL_SIZE)];
  // Postgres quotes the offending values in these, and they are users' content.
  const redact = { paths: ["err.detail", "err.where"], remove: true };
  const logger = pino({ level: settings.logLevel, redact }, destination(2));
  const api: ServerContext = {
    db: apiDb,
    auth: createAuth(pageDb, { secret, publicUrl }),
    node,
    limits,
    throttles: {
      anonymous: createAnonymousThrottle(limits),
      signIn: createSignInThrottle(pageDb, limits),
    },
    publicUrl,
    scratchDir,
    log: logger,
  };
  return {
    api,
    pages: { ...api, db: pageDb },
    sessionSecret: secret,
    logger,
    close: async () => void (await Promise.all([closeDatabase(apiDb), closeDatabase(pageDb)])),
  };
}
