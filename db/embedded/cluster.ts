import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { chown, mkdir, open, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { createServer, type AddressInfo } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import type { Account } from "./account";

export const DATABASE_USER = "attestary";

/** One Postgres data directory (`home/data`) and what is needed to run its programs. */
export interface Cluster {
  home: string;
  binaries: string;
  account: Account | undefined;
  password: string;
}

/**
 * Postgres's user may be unable to walk down to `home` (under /root, say). On Linux it is therefore
 * handed the folder already open, and names it through that descriptor.
 */
async function runTool(cluster: Cluster, tool: string, args: (home: string) => string[]): Promise<void> {
  const folder = await open(cluster.home, "r");
  const home = cluster.account && process.platform === "linux" ? "/proc/self/fd/3" : cluster.home;
  try {
    const child = spawn(join(cluster.binaries, tool), args(home), {
      ...cluster.account,
      cwd: "/",
      env: { NODE_ENV: "production", PATH: "/usr/bin:/bin", LC_ALL: "C" },
      stdio: ["ignore", "ignore", "pipe", folder.fd],
      // Ctrl-C reaches only our process, which drains requests before it stops the database.
      detached: true,
    });
    const [complaint, [status]] = await Promise.all([text(child.stderr!), once(child, "exit")]);
    if (status !== 0) throw new Error(complaint.trim().split("\n")[0] || `${tool} ended with ${status}`);
  } finally {
    await folder.close();
  }
}

async function handOver(cluster: Cluster, path: string): Promise<void> {
  if (cluster.account) await chown(path, cluster.account.uid, cluster.account.gid);
}

/** Creates the data directory unless it exists. It appears whole or not at all. */
export async function ensureInitialised(cluster: Cluster): Promise<void> {
  if (existsSync(join(cluster.home, "data"))) return adoptFiles(cluster);
  const passwordFile = join(cluster.home, "initial-password");
  await rm(cluster.home, { recursive: true, force: true });
  await mkdir(cluster.home, { mode: 0o700 });
  await writeFile(passwordFile, cluster.password, { mode: 0o600 });
  await handOver(cluster, cluster.home);
  await handOver(cluster, passwordFile);
  await runTool(cluster, "initdb", (home) => [
    `--pgdata=${home}/new`,
    `--pwfile=${home}/initial-password`,
    `--username=${DATABASE_USER}`,
    "--auth=scram-sha-256",
    "--encoding=UTF8",
    "--locale=C",
    "--locale-provider=builtin",
    "--builtin-locale=C.UTF-8",
  ]);
  await rm(passwordFile);
  await rename(join(cluster.home, "new"), join(cluster.home, "data"));
}

/** A folder copied by root, or brought from another machine, belongs to the wrong user. */
async function adoptFiles({ home, account }: Cluster): Promise<void> {
  if (!account || (await stat(join(home, "data"))).uid === account.uid) return;
  await once(spawn("chown", ["-R", "-P", `${account.uid}:${account.gid}`, home]), "exit");
}

/** Refuses a wanted port that is taken. */
export async function freePort(wanted = 0): Promise<number> {
  const probe = createServer().listen(wanted, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

export async function startServer(cluster: Cluster, port: number): Promise<number> {
  // A failed statement is not logged, because its parameters are users' content.
  const options = `-p ${port} -h 127.0.0.1 -c unix_socket_directories= -c log_error_verbosity=terse`;
  await runTool(cluster, "pg_ctl", (home) => [
    "start",
    "--wait",
    "--timeout=600",
    `--pgdata=${home}/data`,
    `--log=${home}/postgres.log`,
    `--options=${options}`,
  ]);
  return port;
}

export async function stopServer(cluster: Cluster): Promise<void> {
  await runTool(cluster, "pg_ctl", (home) => ["stop", "--wait", "--mode=fast", `--pgdata=${home}/data`]);
}

/** The port of the server that last ran here, whether or not it is still alive. */
export async function recordedPort(cluster: Cluster): Promise<number | undefined> {
  const lockFile = await readFile(join(cluster.home, "data/postmaster.pid"), "utf8").catch(() => "");
  return Number(lockFile.split("\n")[3]) || undefined;
}
