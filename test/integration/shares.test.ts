import { expect, test } from "vitest";
import { openSharedTrace } from "@/lib/shares/open-share";
import { keyValues, otlp, span, spanId, TRACE_ID } from "../support/builders";
import { startApi } from "../support/server";

const { newProject, anonymous, context, sql } = await startApi();
const MARKER = "PLANTED";

async function share(options = {}) {
  const api = await newProject();
  const hidden = { "gen_ai.input.messages": MARKER, [MARKER]: "key" };
  const spans = [
    span(1, {
      name: `GET https://user:${MARKER}@shop.example/cart?token=${MARKER}`,
      traceState: MARKER,
      attributes: { ...hidden, "gen_ai.request.model": "helper" },
      status: { code: 2, message: MARKER },
      events: [{ name: MARKER, attributes: keyValues(hidden) }],
      links: [{ traceId: TRACE_ID, spanId: spanId(2), attributes: keyValues(hidden) }],
    }),
    span(2, { parent: 1, name: `SELECT * FROM users WHERE name = '${MARKER}'` }),
    span(3, { traceId: "f".repeat(32) }),
  ];
  await api.post("/v1/traces", otlp(spans, { "host.name": MARKER }));
  const { body } = await api.post("/api/v1/shares", { traceId: TRACE_ID, ...options });
  const token = body.url.split("/s/")[1];
  return {
    api,
    ...body,
    token,
    getSpan: (id: number) => anonymous.get(`/api/v1/shared/${token}/spans/${spanId(id)}`),
  };
}

test("by default the outsider gets timings and harmless attributes, and no planted marker", async () => {
  const { token, getSpan, expiresAt } = await share();
  const seen = [await openSharedTrace(context, token), (await getSpan(1)).body, (await getSpan(2)).body];
  expect(seen[1]).toMatchObject({
    status: "error",
    durationMs: 10,
    attributes: { "gen_ai.request.model": "helper" },
  });
  expect(JSON.stringify(seen)).not.toContain(MARKER);
  expect(Math.round((Date.parse(expiresAt) - Date.now()) / 86_400_000)).toBe(7);
});

test("without redaction the outsider gets everything of that one trace, and no other", async () => {
  const { getSpan } = await share({ redact: false });
  expect((await getSpan(1)).body).toMatchObject({ statusMessage: MARKER, resource: { "host.name": MARKER } });
  expect((await getSpan(3)).status).toBe(404);
});

test.each([
  ["revoked", ({ api, id }) => api.send("DELETE", `/api/v1/shares/${id}`)],
  ["expired", ({ id }) => sql`update shares set expires_at = now() - interval '1 second' where id = ${id}`],
])("a link that is %s opens nothing", async (_how, end) => {
  const link = await share();
  expect((await link.getSpan(1)).status).toBe(200);
  await end(link);
  expect((await link.getSpan(1)).status).toBe(404);
  await expect(openSharedTrace(context, link.token)).rejects.toMatchObject({ code: "NOT_FOUND" });
});

test("the token is not stored, and is no API key", async () => {
  const { token, id } = await share();
  expect(JSON.stringify(await sql`select * from shares where id = ${id}`)).not.toContain(token.split("_")[2]);
  expect(
    (await anonymous.send("GET", "/api/v1/traces", undefined, { authorization: `Bearer ${token}` })).status,
  ).toBe(401);
});
