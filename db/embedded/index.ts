import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import lockfile from "proper-lockfile";
import { LOCKS } from "../locks";
import { postgresAccount } from "./account";
import { installBinaries } from "./binaries";
import {
  DATABASE_USER,
  ensureInitialised,
  freePort,
  recordedPort,
  startServer,
  stopServer,
  type Cluster,
} from "./cluster";

const WATCH_MS = 1000;
const START_ATTEMPTS = 20;

export interface EmbeddedPostgres {
  url: string;
  /** Stops the database, unless another process is still using it. */
  release(): Promise<void>;
}

/** A connection whose shared lock tells other processes that the database is in use. */
interface Hold {
  url: string;
  session: postgres.Sql;
}

/**
 * Starts the Postgres that lives in `dataDir`, or joins it if it runs already: for a live server, or
 * left behind by one that was killed. The last process to release it stops it.
 */
export async function acquireEmbeddedPostgres(dataDir: string, password: string): Promise<EmbeddedPostgres> {
  const account = postgresAccount();
  const binaries = await installBinaries(dataDir, account !== undefined);
  const cluster: Cluster = { home: join(dataDir, "postgres"), binaries, account, password };

  const hold = await exclusively(dataDir, async () => {
    await ensureInitialised(cluster);
    return joinOrStart(cluster);
  });
  const stopping = new AbortController();
  const watching = keepRunning(dataDir, cluster, hold, stopping.signal);
  return {
    url: hold.url,
    async release() {
      stopping.abort();
      await watching;
      await exclusively(dataDir, () => leave(cluster, hold));
    },
  };
}

/** Starts Postgres again, on the same port, whenever it has died. A failed try waits for the next round. */
async function keepRunning(
  dataDir: string,
  cluster: Cluster,
  hold: Hold,
  signal: AbortSignal,
): Promise<void> {
  const port = Number(new URL(hold.url).port);
  while (await sleep(WATCH_MS, true, { signal, ref: false }).catch(() => false)) {
    try {
      // The lock went with the old connection, if that was lost.
      await hold.session`select pg_advisory_lock_shared(${LOCKS.embeddedInUse})`.signal(
        AbortSignal.timeout(5000),
      );
    } catch {
      await exclusively(dataDir, async () => startServer(cluster, await freePort(port))).catch(() => {});
    }
  }
}

async function exclusively<Result>(dataDir: string, work: () => Promise<Result>): Promise<Result> {
  const unlock = await lockfile.lock(dataDir, {
    lockfilePath: join(dataDir, "postgres.lock"),
    stale: 10_000,
    retries: { retries: 1200, factor: 1, minTimeout: 100 },
  });
  try {
    return await work();
  } finally {
    await unlock();
  }
}

async function takeHold(cluster: Cluster, port: number): Promise<Hold> {
  const url = `postgres://${DATABASE_USER}:${cluster.password}@127.0.0.1:${port}/postgres`;
  const session = postgres(url, { max: 1, max_lifetime: null, idle_timeout: 0, connect_timeout: 5 });
  try {
    await session`select pg_advisory_lock_shared(${LOCKS.embeddedInUse})`;
    return { url, session };
  } catch (error) {
    await session.end({ timeout: 0 });
    throw error;
  }
}

/** Retries because the children of a killed Postgres take a moment to notice and exit. */
async function joinOrStart(cluster: Cluster): Promise<Hold> {
  for (let attempt = 1; ; attempt++) {
    const port = await recordedPort(cluster);
    const joined = port && (await takeHold(cluster, port).catch(() => undefined));
    if (joined) return joined;
    try {
      // On its earlier port if that is free, since a server that outlived it still connects there.
      return await takeHold(
        cluster,
        await startServer(cluster, await freePort(port).catch(() => freePort())),
      );
    } catch (cause) {
      const log = join(cluster.home, "postgres.log");
      if (attempt === START_ATTEMPTS) throw new Error(`the reason is at the end of ${log}`, { cause });
      await sleep(500);
    }
  }
}

async function leave(cluster: Cluster, { session }: Hold): Promise<void> {
  // A session's own shared lock does not stand in the way of its exclusive one.
  const isLast = await session<[{ granted: boolean }]>`
    select pg_try_advisory_lock(${LOCKS.embeddedInUse}) as granted, pg_advisory_unlock_all()`.then(
    ([row]) => row.granted,
    () => false,
  );
  await session.end({ timeout: 1 });
  if (isLast) await stopServer(cluster);
}
