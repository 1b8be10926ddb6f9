// Other databases, unpacked from Debian's packages. Nothing is installed, and they listen on loopback.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "@/db/embedded/cluster";
import { root } from "@/scripts/support/run.js";
import type { Bench } from "./case";
import { httpClient, type Client } from "./http";

export interface Peer extends Client {
  /** With its version. */
  name: string;
}

function unpack(debianPackage: string, program: string): { path: string; version: string } {
  const folder = join(root, "node_modules/.cache/bench", debianPackage);
  const path = join(folder, "usr/bin", program);
  const archive = (): string => readdirSync(folder).find((name) => name.endsWith(".deb")) ?? "";
  if (!existsSync(path)) {
    mkdirSync(folder, { recursive: true });
    try {
      execFileSync("apt-get", ["download", debianPackage], { cwd: folder, stdio: "pipe" });
      execFileSync("dpkg", ["-x", archive(), "."], { cwd: folder, stdio: "pipe" });
    } catch (cause) {
      throw new Error(`This case needs Debian's ${debianPackage}; try \`apt-get update\` first.`, { cause });
    }
  }
  return { path, version: /_([\d.]+)/.exec(archive())?.[1] ?? "" };
}

async function launch(bench: Bench, path: string, args: string[], port: number): Promise<Client> {
  const child = spawn(path, args, { stdio: "ignore" });
  const ended = once(child, "exit");
  bench.defer(() => child.kill("SIGKILL") && ended);
  const client = httpClient(`http://127.0.0.1:${port}`);
  for (let attempt = 1; ; attempt++) {
    try {
      await client.get("/ping");
      return client;
    } catch (cause) {
      if (attempt === 600 || child.exitCode !== null) throw new Error(`${path} did not start.`, { cause });
      await sleep(100);
    }
  }
}

export async function startInflux(bench: Bench): Promise<Peer> {
  const { path, version } = unpack("influxdb", "influxd");
  const [folder, port, backupPort] = [bench.folder(), await freePort(), await freePort()];
  const settings = join(folder, "influxdb.conf");
  writeFileSync(
    settings,
    `reporting-enabled = false
    bind-address = "127.0.0.1:${backupPort}"
    [meta]
    dir = "${folder}/meta"
    [data]
    dir = "${folder}/data"
    wal-dir = "${folder}/wal"
    [monitor]
    store-enabled = false
    [http]
    bind-address = "127.0.0.1:${port}"
    log-enabled = false`,
  );
  return { name: `InfluxDB ${version}`, ...(await launch(bench, path, ["-config", settings], port)) };
}

export async function startVictoriaMetrics(bench: Bench): Promise<Peer> {
  const { path, version } = unpack("victoria-metrics", "victoria-metrics");
  const port = await freePort();
  const args = [
    `-httpListenAddr=127.0.0.1:${port}`,
    `-storageDataPath=${bench.folder()}`,
    "-retentionPeriod=10y",
    "-search.disableCache",
  ];
  return { name: `VictoriaMetrics ${version}`, ...(await launch(bench, path, args, port)) };
}
