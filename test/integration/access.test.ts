import { describe, expect, test } from "vitest";
import { createKey } from "@/lib/access/create-key";
import { createProject } from "@/lib/access/create-project";
import { createUser } from "@/lib/access/create-user";
import { listInvitations } from "@/lib/access/invitations";
import { listKeys } from "@/lib/access/list-keys";
import { listMembers } from "@/lib/access/list-members";
import { revokeKey } from "@/lib/access/revoke-key";
import { routes } from "@/lib/api/routes";
import { providePageContext } from "@/lib/core/page-context";
import { getOverview } from "@/lib/overview/get-overview";
import { certifyFromForm } from "@/lib/records/certify-execution";
import { loadSampleForUser } from "@/lib/sample/load-sample";
import { createShareFromForm } from "@/lib/shares/create-share";
import { listShares } from "@/lib/shares/list-shares";
import { submitObservation } from "@/lib/signals/submit-observation";
import { findActions } from "../support/actions";
import { observation } from "../support/builders";
import { keyClient } from "../support/client";
import { request } from "../support/next-headers";
import { startApi } from "../support/server";
import { ACTION_ACCESS } from "./route-access/actions";
import { READERS } from "./route-access/roles";
import { requestFor, routeTable } from "./route-access/table";

const { newProject, anonymous, sql, url, context: server } = await startApi();

describe("every route", async () => {
  const project = await newProject();
  const TABLE = await routeTable(project);

  const callers = [];
  for (const role of ["ingest", ...READERS]) callers.push([role, await project.as(role)]);
  for (const role of READERS) callers.push([role, await project.signedInAs(role)]);
  const outsider = await (await newProject()).signedInAs("admin");

  test("is in the table and in the OpenAPI document", async () => {
    const served = routes.map(({ method, path }) => `${method} ${path}`).sort();
    expect(Object.keys(TABLE).sort()).toEqual(served);
    const { openapi, paths } = (await anonymous.get("/api/openapi.json")).body;
    const described = Object.entries(paths).flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => `${method} ${path}`),
    );
    expect([openapi, ...described.sort()]).toEqual(["3.1.0", ...served]);
  });

  test.each(Object.entries(TABLE))(
    "%s",
    async (route, { roles, ids, body, status = 200, query = "", before, whenEmpty = { items: [] } }) => {
      const { method, path } = requestFor(route, { ids, query }, project.slug);
      const call = async (client) => {
        await before?.();
        return client.send(method, path, body);
      };

      expect((await call(anonymous)).status).toBe(roles ? 401 : 200);
      if (!roles) return;
      expect((await call(outsider)).status).toBe(404);
      // Another project's key acts in its own project, where nothing of this one exists.
      const foreign = await call(await newProject());
      if (ids) expect(foreign.status).toBe(404);
      else if (method === "GET") expect(foreign.body).toMatchObject(whenEmpty);
      for (const [role, client] of callers) {
        expect([role, (await call(client)).status]).toEqual([role, roles.includes(role) ? status : 403]);
      }
    },
  );
});

describe("every server action", async () => {
  providePageContext(server);
  const { sources, actions } = await findActions();

  const project = await newProject();
  const cookies = { nobody: "", outsider: await (await newProject()).sessionAs("viewer") };
  for (const role of READERS) cookies[role] = await project.sessionAs(role);
  cookies.outsideAdmin = await (await newProject()).sessionAs("admin");

  /** Past the door, an action may still dislike its input. */
  function outcomeOf({ errors }) {
    const refusals = {
      "signed out": /signed out/,
      "no project": /no such project/,
      forbidden: /role may not|^Only someone who/,
      fault: /went wrong/,
    };
    return Object.keys(refusals).find((name) => refusals[name].test(errors?.[""] ?? "")) ?? "let in";
  }

  test("is in the table, and none hides inside a component", () => {
    expect(sources.filter(({ at }) => at > 0)).toEqual([]);
    expect(actions.map(([name]) => name).sort()).toEqual(Object.keys(ACTION_ACCESS).sort());
  });

  test.each(actions)("%s", async (name, action) => {
    const { roles, isOutsideProjects, args = [{}, {}] } = ACTION_ACCESS[name];
    const expected = (caller) => {
      if (!roles) return "let in";
      if (caller === "nobody") return "signed out";
      const outsideRole = { outsider: "viewer", outsideAdmin: "admin" }[caller];
      if (outsideRole && !isOutsideProjects) return "no project";
      return roles.includes(outsideRole ?? caller) ? "let in" : "forbidden";
    };
    for (const [caller, cookie] of Object.entries(cookies)) {
      // Signing out must not end the session that the other rows use.
      request.cookie = cookie && name === "signOutAction" ? await project.sessionAs("viewer") : cookie;
      const answer = await (roles && !isOutsideProjects ? action(project.slug, ...args) : action(...args));
      expect([caller, outcomeOf(answer)]).toEqual([caller, expected(caller)]);
    }
  });
});

test.each([
  ...[createKey, listKeys, revokeKey, createUser, listMembers, listInvitations].map((operation) => [
    operation.name,
    "editor",
    operation,
  ]),
  ...[submitObservation, certifyFromForm, createShareFromForm, listShares].map((operation) => [
    operation.name,
    "viewer",
    operation,
  ]),
  [getOverview.name, "ingest", getOverview],
])(
  "%s, which only pages call, refuses the role %s before it reads its input",
  async (_name, role, operation) => {
    const { context } = await newProject();
    await expect(operation({ ...context, actor: { kind: "user", id: "u", role } }, {})).rejects.toMatchObject(
      { code: "FORBIDDEN" },
    );
  },
);

test("someone who is an admin nowhere can make no project, sample or other", async () => {
  const { context } = await newProject();
  await createUser(context, { email: "editor@example.com", password: "long enough", role: "editor" });
  const [user] = await listMembers(context);
  await expect(createProject({ ...context, user }, { name: "Mine" })).rejects.toMatchObject({
    code: "FORBIDDEN",
  });
  await expect(loadSampleForUser({ ...context, user })).rejects.toMatchObject({ code: "FORBIDDEN" });
});

test("a stream above the caller's clearance looks exactly like one that does not exist", async () => {
  const project = await newProject();
  const levels = ["INTERNAL", "CONFIDENTIAL", "RESTRICTED"];
  const events = levels.flatMap((level) =>
    [level, "PUBLIC"].map((classification) => observation({ stream_id: `a.b:${level}`, classification })),
  );
  for (const event of events) await project.post("/api/v1/signals", event);

  for (const [index, role] of READERS.entries()) {
    const client = await project.as(role);
    const visible = levels.slice(0, index + 1);
    expect((await client.all("/api/v1/streams")).map(({ classification }) => classification).sort()).toEqual(
      visible.toSorted(),
    );
    expect(await client.all("/api/v1/signals")).toHaveLength(2 * visible.length);
    expect(
      (await getOverview({ ...project.context, actor: { role } }, { last: "all" })).observations.total,
    ).toBe(2 * visible.length);
  }
  const viewer = await project.as("viewer");
  const [hidden, absent] = await Promise.all(
    ["a.b:RESTRICTED", "a.b:none"].map((id) => viewer.get(`/api/v1/streams/${id}/series`)),
  );
  expect([hidden.status, hidden.text]).toEqual([404, absent.text]);
});

test("a key is stored only as a hash, and stops working when it is revoked", async () => {
  const { context } = await newProject();
  const { id, key } = await createKey(context, { name: "k", role: "viewer" });
  expect(JSON.stringify(await sql`select * from api_keys`)).not.toContain(key.split("_")[2]);
  expect((await keyClient(url, key).get("/api/v1/traces")).status).toBe(200);
  await revokeKey(context, { id });
  expect((await keyClient(url, key).get("/api/v1/traces")).status).toBe(401);
});

test("a session cannot be used to write from another site", async () => {
  const project = await newProject();
  const editor = await project.signedInAs("editor");
  for (const headers of [{ origin: "http://elsewhere.example" }, { "sec-fetch-site": "same-site" }]) {
    expect(
      (await editor.post(`/api/v1/signals?project=${project.slug}`, observation(), headers)).status,
    ).toBe(403);
  }
});
