import { mkdir, readdir, readFile, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { destination, pino } from "pino";
import { closeDatabase, openDatabase } from "@/db/client";
import { createAuth } from "@/lib/access/auth";
import { createThrottle } from "@/lib/access/throttle";
import { randomSecret } from "@/lib/access/tokens";
import type { ServerContext } from "@/lib/core/context";
import { createNode, generateKeyFile, KeyFile, type AttestationNode } from "@/lib/records/node";
import { ensureSecret, secretPath } from "./secrets";
import type { Settings } from "./settings";
import { StartupError } from "./startup-error";

const PAGE_POOL_SIZE = 5;
const SCRATCH_LIFE_MS = 24 * 3_600_000;

export interface Contexts {
  api: ServerContext;
  /** The same but for a pool of its own, so that heavy intake cannot starve the pages. */
  pages: ServerContext;
  close(): Promise<void>;
}

async function loadNode(dataDir: string, root: string): Promise<AttestationNode> {
  const name = "signing-keys.json";
  const text = await ensureSecret(dataDir, name, () => JSON.stringify(generateKeyFile(), null, 2));
  const { version } = JSON.parse(await readFile(join(root, "package.json"), "utf8")) as { version: string };
  try {
    return createNode(KeyFile.parse(JSON.parse(text)), version);
  } catch {
    // The cause is left out, because a parser's message could quote the private key.
    throw new StartupError(
      `The signing keys in ${secretPath(dataDir, name)} are damaged; restore that file.`,
    );
  }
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
  { dataDir, limits, poolSize }: Settings,
  { databaseUrl, publicUrl, root }: { databaseUrl: string; publicUrl: string; root: string },
): Promise<Contexts> {
  const secret = await ensureSecret(dataDir, "session-secret", randomSecret);
  const node = await loadNode(dataDir, root);
  const scratchDir = await prepareScratch(dataDir);
  const [apiDb, pageDb] = [openDatabase(databaseUrl, poolSize), openDatabase(databaseUrl, PAGE_POOL_SIZE)];
  const api: ServerContext = {
    db: apiDb,
    auth: createAuth(pageDb, { secret, publicUrl }),
    node,
    limits,
    throttles: {
      anonymous: createThrottle("requests without a key or sign-in", limits, "anonymousPerMinute"),
      signIn: createThrottle("failed sign-ins", limits, "signInsPerMinute"),
    },
    publicUrl,
    scratchDir,
    // Postgres quotes the offending values in these, and they are users' content.
    log: pino({ redact: { paths: ["err.detail", "err.where"], remove: true } }, destination(2)),
  };
  return {
    api,
    pages: { ...api, db: pageDb },
    close: async () => void (await Promise.all([closeDatabase(apiDb), closeDatabase(pageDb)])),
  };
}
