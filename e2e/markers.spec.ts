// Every route in the OpenAPI document and every page under app/ is asked for, so a new one is covered unasked.
import { on } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { parquetReadObjects } from "hyparquet";
import { WebSocket } from "ws";
import { root } from "../scripts/support/run.js";
import {
  execution,
  observation,
  otlp,
  span,
  spanId,
  STREAM,
  ticket,
  TRACE_ID,
} from "../test/support/builders";
import { toParquet } from "../test/support/parquet";
import { expect, test } from "./fixtures";

/** Searches send only the stem, so that an answer which repeats its question is no leak. */
const STEM = "planted";
const [RESTRICTED, PERSONAL] = [`${STEM}restricted`, `${STEM}personal`];
const HIDDEN_STREAM = "com.example:vault";

const marked = (marker: string) => ({
  subject: marker,
  context_text: `About ${marker}`,
  entity_references: [{ type: marker, id: marker }],
  tags: { [marker]: marker },
});

/** Puts both markers everywhere that a signal can get to. Gives the values to try for each parameter. */
async function plant(api) {
  const inTrace = { traceparent: `00-${TRACE_ID}-${spanId(1)}-01` };
  const timestamp = new Date(Date.now() - 60_000).toISOString();
  const secret = { ...marked(RESTRICTED), timestamp, classification: "RESTRICTED" };
  const hidden = observation({ ...secret, stream_id: HIDDEN_STREAM }, inTrace);
  const personal = observation(
    { ...marked(PERSONAL), timestamp, pii: true },
    { ...inTrace, subject: PERSONAL },
  );
  const harmless = [observation({ timestamp, subject: "pump" }), ticket({ id: "ticket" })];
  const send = async (path: string, body: unknown, headers = {}) => {
    const answer = await api.post(path, body, headers);
    expect([path, answer.status, answer.body?.rejectedCount ?? 0]).toEqual([path, 200, 0]);
    return answer.body;
  };

  await send("/api/v1/signals", [
    hidden,
    personal,
    observation({ ...secret, stream_id: `com.example:${RESTRICTED}` }),
    ...harmless,
  ]);
  await send("/api/v1/signals", toParquet([hidden.data, personal.data]), {
    "content-type": "application/vnd.apache.parquet",
  });
  const carriers = (events) => events.map((payload) => ({ type: "reading", source: "tests", payload }));
  await send("/api/v1/signals", carriers([personal, personal.data]));
  await send("/api/v1/signals", carriers([hidden, hidden.data]));
  await send("/v1/traces", otlp([span(1)]));

  const stored = [hidden, personal].map(({ source, id }) => ({ kind: "observation", source, id }));
  const hashes = [];
  for (const fields of [
    {},
    ...stored.map((reference) => ({ storedSignals: [reference] })),
    ...[hidden, personal].map((event) => ({ signals: carriers([event]) })),
  ]) {
    const certified = await send(
      "/v1/cer/ai/certify?reveal=true",
      execution({ ...fields, traceId: TRACE_ID, runId: "run" }),
    );
    hashes.push(certified.certificateHash);
    await send(`/api/v1/records/${certified.certificateHash}/publication`, { mode: "redacted" });
  }
  const { url } = await send("/api/v1/shares", { traceId: TRACE_ID, redact: false });
  const collections = (await api.all("/api/v1/context-collections")).map(({ id }) => id);
  const streams = [STREAM, HIDDEN_STREAM];
  return {
    inPath: {
      ...{ hash: hashes, stream: streams, stream_id: streams, trace: [TRACE_ID], spanId: [spanId(1)] },
      ...{ token: [url.split("/s/")[1]], format: ["otlp", "html"], otherId: [TRACE_ID] },
      other: [TRACE_ID, "ticket", ...collections, ...hashes, ...stored.map(({ id }) => id)],
    },
    queries: [
      {},
      ...["q", "text"].map((name) => ({ [name]: STEM })),
      ...["operational", "context"].map((kind) => ({ kind })),
      { table: "true" },
      ...streams.map((stream) => ({ stream })),
      ...stored,
      ...hashes.map((hash) => ({ certificate_hash: hash })),
      ...["observation", "context"].flatMap((kind) =>
        ["csv", "jsonl", "parquet"].map((format) => ({ kind, format })),
      ),
    ],
  };
}

function fillPath(pattern: string, values): string[] {
  const [slot, name] = /[{[](\w+)[}\]]/.exec(pattern) ?? [];
  if (!slot) return [pattern];
  return (values[name] ?? values.other).flatMap((value) =>
    fillPath(pattern.replace(slot, encodeURIComponent(value)), values),
  );
}

async function textOf(response): Promise<string> {
  const bytes = Buffer.from(await response.arrayBuffer());
  const isParquet = response.headers.get("content-type")?.includes("parquet");
  const rows = isParquet && (await parquetReadObjects({ file: new Uint8Array(bytes).buffer }));
  return (
    JSON.stringify([[...response.headers], rows], (_key, value) =>
      typeof value === "bigint" ? String(value) : value,
    ) + bytes.toString()
  );
}

test("a marker in a RESTRICTED stream and one in a pii field are in no byte that a viewer receives", async ({
  page,
  join,
  server,
}) => {
  test.setTimeout(600_000);
  const { slug, api } = await join("viewer");
  const [{ name, value }] = await page.context().cookies();
  const headers = { cookie: `${name}=${value}`, origin: server.url };
  const socket = new WebSocket(`${server.url.replace("http", "ws")}/api/v1/live?project=${slug}`, {
    headers,
  });
  const messages = on(socket, "message");
  const live = [String((await messages.next()).value[0])];
  const { inPath, queries } = await plant(api);

  const asked = [];
  const { paths } = (await api.get("/api/openapi.json")).body;
  for (const [pattern, methods] of Object.entries(paths)) {
    for (const method of ["get", "post"].filter((one) => one in methods)) {
      const names = (methods[method].parameters ?? []).map((parameter) => parameter.name);
      const taken = queries.filter((query) => Object.keys(query).every((key) => names.includes(key)));
      for (const path of fillPath(pattern, inPath))
        asked.push(
          ...taken.map((query) => ({
            method,
            url: `${path}?${new URLSearchParams({ ...query, project: slug })}`,
          })),
        );
    }
  }
  const pageQueries = queries.filter((query) => !("format" in query || "certificate_hash" in query));
  const app = joinPath(root, "app");
  for (const file of readdirSync(app, { recursive: true }).filter((one) => one.endsWith("page.tsx"))) {
    // Only a page is given the query, and no layout, so one that never names it loads the same for any.
    const takesQueries = /searchParams|props/.test(readFileSync(joinPath(app, file), "utf8"));
    const pattern = `/${file.replace(/\([^)]*\)\/|\/?page\.tsx$/g, "")}`;
    for (const path of fillPath(pattern, { ...inPath, project: [slug] }))
      for (const query of takesQueries ? pageQueries : [{}])
        asked.push({ method: "get", url: `${path}?${new URLSearchParams(query)}` });
  }

  const leaks = [];
  const opened = [];
  const unanswered = [];
  for (const { method, url } of asked) {
    const response = await fetch(server.url + url, {
      method,
      headers: { ...headers, "content-type": "application/json" },
      body: method === "post" ? "{}" : undefined,
    });
    const text = await textOf(response);
    if (response.status === 429 || response.status >= 500) unanswered.push(`${response.status} ${url}`);
    if (text.includes("[masked]")) opened.push(url);
    leaks.push(
      ...[RESTRICTED, PERSONAL]
        .filter((marker) => text.includes(marker))
        .map((marker) => `${marker} in ${method} ${url}`),
    );
  }
  expect({ leaks, unanswered }).toEqual({ leaks: [], unanswered: [] });

  socket.on("message", (data) => live.push(String(data)));
  live.push(String((await messages.next()).value[0]));
  socket.close();
  expect(live.join()).toContain(TRACE_ID);
  expect(live.join()).not.toContain(STEM);

  // The sweep did reach the signals, and would have seen the markers.
  for (const place of [
    `/projects/${slug}/signals?`,
    `/projects/${slug}/records/sha256`,
    "format=parquet",
    "/signals/context/",
  ])
    expect(opened.join("\n")).toContain(place);
  const revealed = (await api.get("/api/v1/signals?reveal=true")).text;
  expect([revealed.includes(RESTRICTED), revealed.includes(PERSONAL)]).toEqual([true, true]);
});
