import { expect } from "vitest";
import { createUser } from "@/lib/access/create-user";
import { invite } from "@/lib/access/invitations";
import { signIn } from "@/lib/access/sessions";
import { logPendingEvents } from "@/lib/audit/log-pending-events";
import { requestFor, routeTable } from "../integration/route-access/table";
import { observation, STREAM, TRACE_ID } from "./builders";
import { connected } from "./databases";
import { tellStory } from "./evidence";
import { toParquet } from "./parquet";

/** better-auth needs this table to exist, for features that are off. */
const NEVER_FILLED = ["verifications"];

/** Each table's rows as text, in order. */
export function contentOf(url: string) {
  return connected(url, async (sql) => {
    const rows = {};
    for (const { tablename } of await sql`select tablename from pg_tables where schemaname = 'public'`)
      rows[tablename] = (await sql`select whole::text from ${sql(tablename)} whole order by 1`).flatMap(
        Object.values,
      );
    return rows;
  });
}

/** Puts a row in every table, by calling every route that writes. Gives the paths that read it all back. */
export async function fillStore(server, databaseUrl: string) {
  const project = await server.newProject();
  const { fromSpan, withSignal } = await tellStory(project);
  const paths = [
    ...["observation", "operational", "context"].map((kind) => `/api/v1/signals?kind=${kind}`),
    ...[fromSpan, withSignal].map((hash) => `/api/v1/records/${hash}`),
    `/api/v1/records/${fromSpan}/reviews`,
    `/api/v1/traces/${TRACE_ID}/signals`,
    `/api/v1/streams/${STREAM}/series?buckets=3`,
  ];
  const routes = Object.entries(await routeTable(project));
  // The hold comes last, since it stops erasure.
  routes.sort(([a], [b]) => a.endsWith("legal-hold") - b.endsWith("legal-hold"));
  for (const [route, entry] of routes) {
    const { method, path } = requestFor(route, entry, project.slug);
    if (method === "GET") paths.push(path);
    const caller = entry.roles ? project : server.anonymous;
    if (method === "POST") expect((await caller.post(path, entry.body)).status, route).toBeLessThan(300);
  }
  const awkward = observation({ value: 0.1 + 0.2, subject: "tab\t, back\\slash, \\.\nline 😀" });
  await project.post("/api/v1/signals", awkward);
  await project.post("/api/v1/signals", toParquet([observation({ value: 7 }).data]));
  const connection = (await project.post("/api/v1/connections", { name: "Disks", source: "alertmanager" }))
    .body;
  const alert = { labels: { alertname: "Disk full" }, fingerprint: "f", startsAt: "2026-03-01T12:00:00Z" };
  await project.post(
    new URL(connection.url).pathname,
    { alerts: [{ ...alert, status: "firing" }] },
    { authorization: `Bearer ${connection.secret}` },
  );
  await project.post("/api/v1/auto-certification", { enabled: true });

  const member = { email: "member@example.com", password: crypto.randomUUID() };
  await createUser(project.context, { ...member, role: "viewer" });
  await signIn(project.context, "test", member);
  await signIn(project.context, "test", { ...member, password: "wrong" }).catch(() => {});
  await invite(project.context, { email: "invited@example.com", role: "editor" });
  await logPendingEvents(server.context, new AbortController().signal);

  const content = await contentOf(databaseUrl);
  expect(Object.keys(content).filter((table) => content[table].length === 0)).toEqual(NEVER_FILLED);
  return { project, member, paths, fromSpan, content };
}
