import { spawnSync } from "node:child_process";

export interface Account {
  uid: number;
  gid: number;
}

const SERVICE_USER = "attestary";

function lookUp(name: string): Account | undefined {
  const [uid, gid] = ["-u", "-g"].map((flag) => Number(spawnSync("id", [flag, name]).stdout?.toString()));
  return uid && gid ? { uid, gid } : undefined;
}

/** Postgres refuses to run as root, so root lends it a user of its own. Others run it as themselves. */
export function postgresAccount(): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  if (!lookUp(SERVICE_USER)) {
    spawnSync("/usr/sbin/useradd", ["--system", "--no-create-home", "--shell", "/bin/false", SERVICE_USER]);
  }
  const account = lookUp(SERVICE_USER) ?? lookUp("nobody");
  if (!account) throw new Error("it cannot run as root, and no other user could be made for it");
  return account;
}
