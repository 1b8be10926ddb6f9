// Each server shows what it was set up with in the name of one connection. Unlike a row, that ends with the process.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import postgres from "postgres";
import { LOCKS } from "@/db/locks";
import { sha256Hex } from "@/lib/formats/hash";
import { isLogOf } from "@/lib/formats/log/checkpoint";
import type { AttestationNode } from "@/lib/records/node";
import { StartupError } from "./startup-error";

const LABEL = "attestary-replica";
const RENEW_MS = 2000;

export interface ReplicaSetup {
  node: AttestationNode;
  sessionSecret: string;
  /** As it was set, and so absent if links use the address listened on. */
  publicUrl: string | undefined;
  root: string;
}

export interface Membership {
  /** What is amiss but no reason to refuse, as it is in the middle of a rolling change. */
  warnings: string[];
  leave(): Promise<void>;
}

/** Short, since a connection's name holds 63 bytes. */
const fingerprint = (value: unknown): string => sha256Hex(`replica ${JSON.stringify(value)}`).slice(0, 10);

function refuseToJoin(keysDiffer: boolean, secretsDiffer: boolean): never {
  const settings = [keysDiffer && "ATTESTARY_SIGNING_KEYS", secretsDiffer && "ATTESTARY_SESSION_SECRET"];
  const files = [keysDiffer && "secrets/signing-keys.json", secretsDiffer && "secrets/session-secret"];
  const list = (names: (string | false)[]): string => names.filter(Boolean).join(" and ");
  throw new StartupError(
    `Another server on this database has other secrets: give every replica the same ${list(settings)} (the content of ${list(files)} in the first one's data folder), or stop them all to make a change.`,
  );
}

async function hasForeignLog(sql: postgres.Sql, { keyDocument }: AttestationNode): Promise<boolean> {
  const logs = await sql<{ id: number; origin: string }[]>`
    select project_id as id, split_part(checkpoint, chr(10), 1) as origin from logs where checkpoint is not null`;
  return logs.some(({ id, origin }) => !isLogOf(origin, keyDocument.nodeId, id));
}

/** Refuses a server whose keys or session secret differ from those of one that is running. */
export async function joinReplicas(databaseUrl: string, setup: ReplicaSetup): Promise<Membership> {
  const build = await readFile(join(setup.root, ".next/BUILD_ID"), "utf8").catch(() => "");
  const marks = (): string[] =>
    [setup.node.keyDocument, setup.sessionSecret, setup.publicUrl, build].map(fingerprint);
  const sql = postgres(databaseUrl, { max: 1, connect_timeout: 5, max_lifetime: null, onnotice: () => {} });
  const show = async (): Promise<unknown> =>
    sql`select set_config('application_name', ${[LABEL, ...marks()].join(" ")}, false)`;

  try {
    // Of two that start at once, the second must see the first, and the first must not see a refused second.
    await sql`select pg_advisory_lock(${LOCKS.replicaJoin})`;
    const others = await sql<{ name: string }[]>`
      select application_name as name from pg_stat_activity
      where datname = current_database() and starts_with(application_name, ${LABEL})`;
    const [keys = false, secret = false, publicUrl, pages] = marks().map((mark, index) =>
      others.some(({ name }) => name.split(" ")[index + 1] !== mark),
    );
    if (keys || secret) refuseToJoin(keys, secret);
    await show();
    await sql`select pg_advisory_unlock(${LOCKS.replicaJoin})`;

    const warnings = [
      publicUrl &&
        "Another server on this database has another ATTESTARY_PUBLIC_URL, so links and cookies depend on which one answers; give them all the same.",
      pages &&
        "Another server on this database runs another build, so a form fails if one serves it and the other receives it; copy one build to every replica.",
      (await hasForeignLog(sql, setup.node)) &&
        "A log in this database was signed with other keys, so it will refuse records; set ATTESTARY_SIGNING_KEYS to those keys or, if they are lost, run attestary log adopt.",
    ].filter((warning) => typeof warning === "string");

    // The connection may be lost, and the key file may be rotated.
    const renewal = setInterval(() => void show().catch(() => {}), RENEW_MS).unref();
    return {
      warnings,
      async leave() {
        clearInterval(renewal);
        await sql.end({ timeout: 1 });
      },
    };
  } catch (error) {
    await sql.end({ timeout: 1 });
    throw error;
  }
}
