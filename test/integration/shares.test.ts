import { expect, test } from "vitest";
import { routes } from "@/lib/api/routes";
import { openSharedTrace } from "@/lib/shares/open-share";
import { spanId, TRACE_ID } from "../support/builders";
import { startApi } from "../support/server";
import { withHiddenMarker } from "../support/trace-builders";

const { newProject, anonymous, context, sql } = await startApi();
const MARKER = "PLANTED";
const SHARED = "/api/v1/shared/{token}";

/** Taken from the server's own list, so that a new route cannot go untested. */
const VIEWS = routes
  .filter(({ path }) => path.includes("{token}") && path.startsWith(SHARED))
  .map(({ path }) => path.replace(SHARED, ""))
  .flatMap((path) =>
    path.includes("{spanId}") ? [1, 2, 3, 5].map((id) => path.replace("{spanId}", spanId(id))) : path,
  )
  .flatMap((path) =>
    path.includes("{format}") ? ["otlp", "html"].map((format) => path.replace("{format}", format)) : path,
  );

async function share(options = {}) {
  const api = await newProject();
  await api.post("/v1/traces", withHiddenMarker(MARKER));
  const { body } = await api.post("/api/v1/shares", { traceId: TRACE_ID, ...options });
  const token = body.url.split("/s/")[1];
  // The outsider asks for redaction to be lifted, and searches for what is hidden.
  const get = (path: string) => anonymous.get(`/api/v1/shared/${token}${path}?redact=false&text=${MARKER}`);
  return { api, ...body, token, get, getAll: () => Promise.all(VIEWS.map(get)) };
}

test("by default the outsider gets timings and harmless attributes, and no planted marker on any route", async () => {
  const { token, get, getAll, expiresAt } = await share();
  expect((await get(`/spans/${spanId(1)}`)).body).toMatchObject({
    status: "error",
    durationMs: 10,
    attributes: { "gen_ai.request.model": "helper" },
  });
  for (const { status, text, headers } of await getAll()) {
    expect(status).toBe(200);
    expect(text + JSON.stringify([...headers])).not.toContain(MARKER);
    expect(Object.fromEntries(headers)).toMatchObject({
      "cache-control": "no-store",
      "referrer-policy": "no-referrer",
      "x-robots-tag": "noindex",
    });
  }
  expect(JSON.stringify(await openSharedTrace(context, token))).not.toContain(MARKER);
  expect((await get("/matches")).body.spanIds).toEqual([]);
  expect((await anonymous.get(`/api/v1/shared/${token}/matches?text=HELP`)).body.spanIds).toEqual([
    spanId(1),
  ]);
  expect(Math.round((Date.parse(expiresAt) - Date.now()) / 86_400_000)).toBe(7);
});

test("the sharer's preview and default export are byte for byte what the outsider gets", async () => {
  const { api, getAll } = await share();
  const preview = await Promise.all(
    VIEWS.map((path) =>
      api.get(`/api/v1/traces/${TRACE_ID}${path}${path.includes("export") ? "" : "?redact=true"}`),
    ),
  );
  expect(preview.map(({ text }) => text)).toEqual((await getAll()).map(({ text }) => text));
});

test("without redaction the outsider gets everything of that one trace, and no other", async () => {
  const { get, getAll } = await share({ redact: false });
  expect((await get(`/spans/${spanId(1)}`)).body).toMatchObject({
    statusMessage: MARKER,
    resource: { "host.name": MARKER },
  });
  const answers = await getAll();
  expect(VIEWS.filter((_path, place) => !answers[place].text.includes(MARKER))).toEqual(["/matches"]);
  expect((await get("/matches")).body.spanIds).toContain(spanId(1));
  expect((await get(`/spans/${spanId(4)}`)).status).toBe(404);
});

test.each([
  ["revoked", ({ api, id }) => api.send("DELETE", `/api/v1/shares/${id}`)],
  ["expired", ({ id }) => sql`update shares set expires_at = now() - interval '1 second' where id = ${id}`],
])("a link that is %s is dead on every route that served it", async (_how, end) => {
  const link = await share();
  const statuses = async () => [...new Set((await link.getAll()).map(({ status }) => status))];
  expect(await statuses()).toEqual([200]);
  await end(link);
  expect(await statuses()).toEqual([404]);
  await expect(openSharedTrace(context, link.token)).rejects.toMatchObject({ code: "NOT_FOUND" });
});

test("opening the page counts as a view, and reading its spans does not", async () => {
  const { api, id, token, getAll } = await share();
  await Promise.all([openSharedTrace(context, token), openSharedTrace(context, token), getAll()]);
  expect((await api.get(`/api/v1/traces/${TRACE_ID}/shares`)).body.items).toMatchObject([
    { id, viewCount: 2 },
  ]);
});

test("the token is not stored, and is no API key", async () => {
  const { token, id } = await share();
  expect(JSON.stringify(await sql`select * from shares where id = ${id}`)).not.toContain(token.split("_")[2]);
  expect(
    (await anonymous.send("GET", "/api/v1/traces", undefined, { authorization: `Bearer ${token}` })).status,
  ).toBe(401);
});
