// kcat carries librdkafka's mock cluster, which the Kafka tests run against.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "./run.js";

const UNPACKED = join(root, "node_modules/.cache/kcat");

/** One on PATH, else one that an earlier run unpacked. Undefined if neither runs. */
export function findKcat() {
  const lib = join(UNPACKED, "usr/lib");
  const libraries = existsSync(lib) ? readdirSync(lib).map((folder) => join(lib, folder)) : [];
  return [
    { command: "kcat", env: process.env },
    {
      command: join(UNPACKED, "usr/bin/kcat"),
      env: { ...process.env, LD_LIBRARY_PATH: libraries.join(":") },
    },
  ].find(({ command, env }) => spawnSync(command, ["-V"], { env }).status === 0);
}

/** Unpacks the system's packages without installing them, which needs no root. The tests say if it failed. */
export function obtainKcat() {
  if (findKcat()) return;
  mkdirSync(UNPACKED, { recursive: true });
  for (const name of ["kcat", "librdkafka1", "libyajl2", "libsasl2-2"])
    spawnSync("apt-get", ["download", name], { cwd: UNPACKED, timeout: 60_000 });
  for (const file of readdirSync(UNPACKED).filter((name) => name.endsWith(".deb")))
    spawnSync("dpkg", ["-x", file, "."], { cwd: UNPACKED });
}
