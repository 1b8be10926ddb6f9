import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import postgres from "postgres";
import { DATABASE_USER } from "@/db/embedded/cluster";
import { runCommand, serve } from "@/scripts/support/server.js";
import type { Bench } from "./case";
import { httpClient, type Client } from "./http";

export interface Project extends Client {
  slug: string;
  /** An admin's. */
  key: string;
}

export interface Attestary {
  url: string;
  pid: number;
  /** The server's own Postgres, so that a floor runs on the same settings and disk. */
  databaseUrl: string;
  databasePid: number;
  sql: postgres.Sql;
  newProject(): Promise<Project>;
  newMember(project: Project): Promise<{ email: string; password: string }>;
  /** Between rounds, so that none inherits rows or unwritten pages. */
  empty(tables: string[]): Promise<void>;
  /** Of these tables, with their indexes. */
  bytesOnDisk(tables: string[]): Promise<number>;
}

/** The production build as a user starts it, on an empty data folder, until the case ends. */
export async function startAttestary(bench: Bench, env: Record<string, string> = {}): Promise<Attestary> {
  const dataDir = bench.folder();
  const nodeFlags = bench.profile ? ["--cpu-prof", `--cpu-prof-dir=${resolve(bench.profile)}`] : [];
  const server = await serve(dataDir, { env, nodeFlags });
  bench.defer(async () => process.stderr.write((await server.stop()).stderr));

  const read = (path: string): string[] => readFileSync(join(dataDir, path), "utf8").split("\n");
  const [databasePid, , , port] = read("postgres/data/postmaster.pid");
  const databaseUrl = `postgres://${DATABASE_USER}:${read("secrets/postgres-password")[0]}@127.0.0.1:${port}/postgres`;
  const sql = postgres(databaseUrl, { max: 32, onnotice: () => {} });
  bench.defer(() => sql.end({ timeout: 1 }));
  for (const setting of ["fsync", "synchronous_commit", "full_page_writes"])
    assert.equal((await sql`select current_setting(${setting}) as value`)[0]?.value, "on", setting);

  async function create(what: string[], slug: string, stdin?: string): Promise<string> {
    const where = ["--project", slug, "--role", "admin", "--data-dir", dataDir];
    const { status, stdout, stderr } = await runCommand([...what, ...where], { stdin });
    assert.equal(status, 0, stderr);
    return stdout.trim();
  }

  return {
    url: server.url,
    pid: server.pid,
    databaseUrl,
    databasePid: Number(databasePid),
    sql,
    async newProject() {
      const slug = randomUUID();
      const key = await create(["key", "create"], slug);
      return { slug, key, ...httpClient(server.url, { authorization: `Bearer ${key}` }) };
    },
    async newMember({ slug }) {
      const [email, password] = [`${randomUUID()}@example.com`, randomUUID()];
      await create(["user", "create", "--email", email, "--password-stdin"], slug, password);
      return { email, password };
    },
    async empty(tables) {
      await sql`truncate ${sql(tables)}`;
      await sql`checkpoint`;
    },
    async bytesOnDisk(tables) {
      const [row] = await sql`
        select sum(pg_total_relation_size(name::regclass)) as bytes from unnest(${tables}::text[]) as name`;
      return Number(row?.bytes);
    },
  };
}
