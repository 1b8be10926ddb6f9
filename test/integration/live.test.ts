import { on, once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { createKey } from "@/lib/access/create-key";
import { createUser } from "@/lib/access/create-user";
import { revokeKey } from "@/lib/access/revoke-key";
import { signIn, signOut } from "@/lib/access/sessions";
import { ACCESS_ENDED } from "@/lib/live/schemas";
import { otlp, span, spanId, TRACE_ID } from "../support/builders";
import { startApi } from "../support/server";
import { ereoSpan } from "../support/trace-builders";

const { newProject, url, sql } = await startApi();
const stoppable = await startApi();

const bearer = (key: string) => ({ authorization: `Bearer ${key}` });

function open(headers: object, { query = "", server = url } = {}) {
  const socket = new WebSocket(`${server.replace("http", "ws")}/api/v1/live${query}`, { headers });
  onTestFinished(() => socket.on("error", () => {}).terminate());
  return socket;
}

async function connect(...options: Parameters<typeof open>) {
  const socket = open(...options);
  const messages = on(socket, "message");
  const seen = [];
  socket.on("message", (data) => seen.push(JSON.parse(String(data))));
  const next = async (type?: string) => {
    const message = JSON.parse(String((await messages.next()).value[0]));
    return type === undefined || message.type === type ? message : next(type);
  };
  const closed = new Promise((resolve) => socket.on("close", resolve));
  return {
    socket,
    next,
    seen,
    closed,
    initial: await next(),
    send: (value) => socket.send(JSON.stringify(value)),
  };
}

async function sessionIn({ context }) {
  const credentials = { email: `${crypto.randomUUID()}@example.com`, password: crypto.randomUUID() };
  await createUser(context, { ...credentials, role: "viewer" });
  return (await signIn(context, "test", credentials))[0].split(";")[0];
}

test("a client gets `initial`, then its own project's changes, and catches up after a break", async () => {
  const [api, other] = [await newProject(), await newProject()];
  await api.post("/v1/traces", otlp([span(1)]));
  const client = await connect(bearer(api.key));
  expect(client.initial).toMatchObject({ type: "initial", traces: [{ traceId: TRACE_ID, spanCount: 1 }] });

  await other.post("/v1/traces", otlp([span(1, { traceId: "f".repeat(32) })]));
  await api.post("/v1/traces", otlp([span(2)]));
  expect(await client.next()).toMatchObject({
    type: "trace:update",
    trace: { traceId: TRACE_ID, spanCount: 2 },
  });

  client.socket.close();
  await api.post("/v1/traces", otlp([span(3)]));
  expect((await connect(bearer(api.key))).initial.traces).toMatchObject([{ spanCount: 3 }]);
});

test("when the server loses its own connection to the database, clients get `initial` again", async () => {
  const api = await newProject();
  const client = await connect(bearer(api.key));
  await sql`select pg_terminate_backend(pid) from pg_stat_activity where datname = current_database() and query ilike 'listen %'`;
  expect(await client.next()).toEqual({ type: "initial", traces: [] });
  await api.post("/v1/traces", otlp([span(1)]));
  expect((await client.next()).trace.traceId).toBe(TRACE_ID);
});

test("the handshake needs a key, or a member's session from this server's own pages", async () => {
  const [api, other] = [await newProject(), await newProject()];
  const [cookie, query] = [await sessionIn(api), `?project=${api.slug}`];
  const status = async (headers, options = { query }) =>
    (await once(open(headers, options), "unexpected-response"))[1].statusCode;
  expect(await status({})).toBe(401);
  expect(await status(bearer("att_1_wrong"))).toBe(401);
  expect(await status({ cookie })).toBe(401);
  expect(await status({ cookie, origin: "https://elsewhere.example" })).toBe(403);
  expect(await status({ ...bearer(api.key), origin: "https://elsewhere.example" })).toBe(403);
  expect(await status({ cookie, origin: url }, { query: `?project=${other.slug}` })).toBe(404);
  expect((await connect({ cookie, origin: url }, { query })).initial.type).toBe("initial");
});

test("browser spans join a server trace on a clock of their own, and a bad message is answered", async () => {
  const api = await newProject();
  const server = ereoSpan(1, { name: "GET /", startTime: 90_000, endTime: 90_030 });
  await api.post("/api/v1/import", { type: "span:end", span: server });
  const keyFor = async (role: string) => bearer((await createKey(api.context, { name: role, role })).key);
  const [writer, reader] = [await connect(await keyFor("ingest")), await connect(await keyFor("viewer"))];
  const spans = [
    ereoSpan(2, { startTime: 500, endTime: 510 }),
    ereoSpan(3, { parentId: spanId(1), startTime: 504, endTime: 520 }),
    { id: "x" },
  ];
  const message = { type: "client:spans", traceId: TRACE_ID, spans };

  writer.socket.send("not JSON");
  expect(await writer.next()).toMatchObject({ type: "error", error: "INVALID_REQUEST" });
  writer.send(message);
  expect((await writer.next()).report).toMatchObject({ accepted: 2, rejected: [{ field: "spans.2.id" }] });
  expect((await reader.next()).trace).toMatchObject({ name: "GET /", spanCount: 3, durationMs: 50 });
  const outline = (await api.get(`/api/v1/traces/${TRACE_ID}/outline`)).body;
  expect(outline.spans.find((one) => one.spanId === spanId(3))).toMatchObject({
    offsetMs: 34,
    durationMs: 16,
    flag: "approximate",
  });

  reader.send(message);
  expect(await reader.next()).toMatchObject({ type: "error", error: "FORBIDDEN" });
  expect(JSON.stringify(writer.seen)).not.toContain("GET /");
});

test("browser spans follow a server trace that came by OTLP, too", async () => {
  const api = await newProject();
  await api.post("/v1/traces", otlp([span(1, { to: 30 })]));
  const client = await connect(bearer(api.key));
  client.send({
    type: "client:spans",
    traceId: TRACE_ID,
    spans: [ereoSpan(2, { startTime: 500, endTime: 510 })],
  });
  expect((await client.next("trace:update")).trace).toMatchObject({
    name: "span 1",
    spanCount: 2,
    durationMs: 40,
    isTimeEstimated: false,
  });
});

test("a revoked key and an ended session are sent nothing more", async () => {
  const api = await newProject();
  const [{ id, key }, cookie] = [
    await createKey(api.context, { name: "brief", role: "viewer" }),
    await sessionIn(api),
  ];
  const clients = [
    await connect(bearer(key)),
    await connect({ cookie, origin: url }, { query: `?project=${api.slug}` }),
  ];
  await revokeKey(api.context, { id });
  await signOut(api.context, new Headers({ cookie }));
  await api.post("/v1/traces", otlp([span(1)]));
  for (const { closed, seen } of clients) {
    expect(await closed).toBe(ACCESS_ENDED);
    expect(seen.map(({ type }) => type)).toEqual(["initial", "error"]);
  }
});

test("a client that stops reading is dropped, and others go on", async () => {
  const api = await newProject();
  const [stalled, healthy] = [await connect(bearer(api.key)), await connect(bearer(api.key))];
  stalled.socket.pause();
  // Fifty long service names make each summary large, and so each update.
  const traceIds = Array.from({ length: 40 }, (_, n) => spanId(n + 1).repeat(2));
  const from = (service: string, id: number) =>
    otlp(
      traceIds.map((traceId) => span(id, { traceId })),
      { "service.name": service },
    ).resourceSpans;
  const rounds = 16;
  const wide = Array.from({ length: 50 }, (_, n) => from(`${n}`.padEnd(200, "語"), n + 100));
  for (let round = 1; round <= rounds; round++) {
    await api.post("/v1/traces", { resourceSpans: round === 1 ? wide.flat() : from("shop", round) });
    for (let left = traceIds.length; left > 0; left--) await healthy.next("trace:update");
  }
  stalled.socket.resume();
  await stalled.closed;
  expect(stalled.seen.length).toBeLessThan(rounds * traceIds.length);
  expect(healthy.socket.readyState).toBe(WebSocket.OPEN);
});

test("stopping the server closes its sockets, and says why", async () => {
  const api = await stoppable.newProject();
  const client = await connect(bearer(api.key), { server: stoppable.url });
  await stoppable.stop();
  expect(await client.closed).toBe(1001);
});
