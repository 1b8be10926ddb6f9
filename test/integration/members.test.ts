import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { WebSocket } from "ws";
import { acceptInvitation, openInvitation } from "@/lib/access/accept-invitation";
import { changeRole, removeMember } from "@/lib/access/change-member";
import { createKey } from "@/lib/access/create-key";
import { createUser } from "@/lib/access/create-user";
import { invite, listInvitations, revokeInvitation } from "@/lib/access/invitations";
import { listKeys } from "@/lib/access/list-keys";
import { listMembers } from "@/lib/access/list-members";
import { changePassword } from "@/lib/access/passwords";
import { revokeKey } from "@/lib/access/revoke-key";
import { findSessionUser, signIn } from "@/lib/access/sessions";
import { ACCESS_ENDED } from "@/lib/live/schemas";
import { runCommand } from "../../scripts/support/server.js";
import { keyClient } from "../support/client";
import { createDatabase, startApi } from "../support/server";

const DATABASE_URL = await createDatabase();
const { newProject, sql, url, dataDir, context: server } = await startApi({ DATABASE_URL });
const secret = (name: string) => readFileSync(join(dataDir, "secrets", name), "utf8").trim();
const replica = await startApi({
  DATABASE_URL,
  ATTESTARY_SIGNING_KEYS: secret("signing-keys.json"),
  ATTESTARY_SESSION_SECRET: secret("session-secret"),
});

const password = "long enough";
const newEmail = () => `${crypto.randomUUID()}@example.com`;
const cookieOf = ([header]: string[]) => header.split(";")[0];
const userOf = (cookie: string) => findSessionUser(server, new Headers({ cookie }));

async function member({ context }, role: string) {
  const email = newEmail();
  await createUser(context, { email, password, role });
  const cookie = cookieOf(await signIn(server, "test", { email, password }));
  const user = await userOf(cookie);
  return { ...user, cookie, context: { ...context, user, actor: { kind: "user", id: user.id, role } } };
}

async function invitation(context, email = newEmail(), role = "editor") {
  const { id, url: link } = await invite(context, { email, role });
  return { id, email, token: link.split("/invite/")[1] };
}

test("an invitation makes one account with its role, however many use it at once", async () => {
  const { context } = await newProject();
  const { email, token } = await invitation(context);
  expect(JSON.stringify(await sql`select * from invitations`)).not.toContain(token.split("_")[2]);
  await expect(acceptInvitation(server, undefined, { token, name: "N", password: "short" })).rejects.toThrow(
    "password",
  );

  const tries = await Promise.allSettled(
    [1, 2, 3].map(() => acceptInvitation(server, undefined, { token, name: "N", password })),
  );
  expect(tries.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected", "rejected"]);
  expect(await listMembers(context)).toMatchObject([{ email, role: "editor" }]);
  expect(await listInvitations(context)).toEqual([]);
  await expect(invitation(context, email)).rejects.toThrow("belongs to a member already");
});

test("an invitation never opens or changes an account that exists", async () => {
  const [{ context }, home] = [await newProject(), await newProject()];
  const [invited, other] = [await member(home, "viewer"), await member(home, "viewer")];
  const { token } = await invitation(context, invited.email);
  for (const caller of [undefined, other])
    await expect(
      acceptInvitation(server, caller, { token, name: "N", password: "taken over" }),
    ).rejects.toMatchObject({ code: "UNAUTHORIZED" });
  expect(await acceptInvitation(server, invited, { token, password: "taken over" })).toEqual({
    slug: context.project.slug,
  });
  expect(await signIn(server, "test", { email: invited.email, password })).not.toEqual([]);
});

test.each([
  ["is revoked", ({ context }, { id }) => revokeInvitation(context, { id })],
  ["is replaced", ({ context }, { email }) => invitation(context, email)],
  ["expires", (_api, { id }) => sql`update invitations set expires_at = now() where id = ${id}`],
  ["loses its inviter", ({ context }, _link, { id }) => changeRole(context, { id, role: "viewer" })],
])("a link that %s is dead", async (_what, end) => {
  const api = await newProject();
  const [inviter] = [await member(api, "admin"), await member(api, "admin")];
  const link = await invitation(inviter.context);
  expect(await openInvitation(server, link.token)).toMatchObject({ hasAccount: false });
  await end(api, link, inviter);
  await expect(openInvitation(server, link.token)).rejects.toMatchObject({ code: "NOT_FOUND" });
});

test("a project keeps an admin, even when two remove each other at once", async () => {
  const api = await newProject();
  const [one, other] = [await member(api, "admin"), await member(api, "admin")];
  await Promise.allSettled([removeMember(one.context, other), removeMember(other.context, one)]);
  const [last, ...rest] = await listMembers(api.context);
  expect([last.role, rest]).toEqual(["admin", []]);
  await expect(changeRole(api.context, { id: last.id, role: "editor" })).rejects.toThrow("only admin");
  await expect(createUser(api.context, { email: last.email, password, role: "viewer" })).rejects.toThrow(
    "only admin",
  );
});

test("removal, revocation and a new password close idle sockets on another replica", async () => {
  const api = await newProject();
  const [removed, changed] = [await member(api, "viewer"), await member(api, "viewer")];
  const key = await createKey(api.context, { name: "k", role: "viewer" });
  const cases = [
    [{ cookie: removed.cookie }, () => removeMember(api.context, removed)],
    [{ authorization: `Bearer ${key.key}` }, () => revokeKey(api.context, key)],
    [
      { cookie: changed.cookie },
      () =>
        changePassword(changed.context, new Headers(), {
          currentPassword: password,
          password: "another one",
        }),
    ],
  ];
  for (const [headers, end] of cases) {
    const socket = new WebSocket(`${replica.url.replace("http", "ws")}/api/v1/live?project=${api.slug}`, {
      headers: { ...headers, origin: replica.url },
    });
    await once(socket, "message");
    // The heartbeat would close it too, but only after a ping.
    const first = Promise.race([once(socket, "close"), once(socket, "ping")]);
    await end();
    expect((await first)[0]).toBe(ACCESS_ENDED);
  }
});

test("a new password needs the old one and ends other sessions; the operator's reset needs neither", async () => {
  const { context, cookie, email } = await member(await newProject(), "viewer");
  const fresh = cookieOf(await signIn(server, "test", { email, password }));
  const change = (currentPassword) =>
    changePassword(context, new Headers({ cookie: fresh }), { currentPassword, password: "second password" });
  await expect(change("a guess")).rejects.toThrow("currentPassword is wrong");
  await change(password);
  expect([await userOf(cookie), (await userOf(fresh)).email]).toEqual([undefined, email]);

  const reset = (address) =>
    runCommand(["user", "reset-password", "--email", address, "--password-stdin", "--data-dir", dataDir], {
      env: { DATABASE_URL },
      stdin: "third password\n",
    });
  expect(await reset(newEmail())).toMatchObject({ status: 2, stderr: expect.stringContaining("no account") });
  expect((await reset(email)).status).toBe(0);
  expect(await userOf(fresh)).toBeUndefined();
  await expect(signIn(server, "test", { email, password: "second password" })).rejects.toThrow("wrong");
  expect(await signIn(server, "test", { email, password: "third password" })).not.toEqual([]);
});

test("a key notes its use without a write for each request, and expires", async () => {
  const { context } = await newProject();
  const { id, key } = await createKey(context, { name: "k", role: "viewer", expiresInDays: "1" });
  const use = () => keyClient(url, key).get("/api/v1/traces");
  const listed = async () => (await listKeys(context)).find((one) => one.id === id);
  const version = async () => (await sql`select xmin::text from api_keys where id = ${id}`)[0].xmin;
  expect(await listed()).toMatchObject({ lastUsedAt: null, state: "live" });

  await use();
  const [written, { lastUsedAt }] = [await version(), await listed()];
  await use();
  expect([await version(), lastUsedAt]).toEqual([written, expect.any(String)]);
  await sql`update api_keys set last_used_at = '2020-01-01' where id = ${id}`;
  await use();
  expect((await listed()).lastUsedAt > lastUsedAt).toBe(true);

  await sql`update api_keys set expires_at = now() - interval '1 second' where id = ${id}`;
  expect(await use()).toMatchObject({ status: 401, body: { message: expect.stringContaining("expired") } });
  expect((await listed()).state).toBe("expired");
});
