import { once } from "node:events";
import { createServer, request as forward } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { createClient, createObservation, createSignal, verify } from "@/lib/sdk";
import { otlp, span, TRACE_ID } from "../support/builders";
import { startApi } from "../support/server";

const server = await startApi({ ATTESTARY_MAX_BODY_BYTES: "200000" });
const readings = (count: number, fields = {}) =>
  Array.from({ length: count }, (_, value) =>
    createObservation({ stream_id: "com.example:a", value, ...fields }),
  );

const FAULTS = {
  hang: () => {},
  /** The server stores the batch, but its answer is lost. */
  "lose-answer": (pass, response) => pass(() => response.destroy()),
  "wait-1s": (_pass, response) => response.writeHead(429, { "retry-after": "1" }).end(),
  502: (_pass, response) => response.writeHead(502).end("<h1>Bad gateway</h1>"),
  "other-site": (_pass, response) => response.end("<h1>Welcome</h1>"),
};

/** A client whose requests reach the real server through a proxy that spoils the first few. */
async function setUp(faults: string[] = [], options = {}) {
  const [project, drops, arrivals] = [await server.newProject(), [], []];
  const proxy = createServer((request, response) => {
    const { method, headers, url } = request;
    const pass = (onAnswer) =>
      request.pipe(forward(server.url + url, { method, headers }, onAnswer).on("error", () => {}));
    const fault = FAULTS[faults[arrivals.push(Date.now()) - 1]];
    if (fault) fault(pass, response);
    else pass((answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)));
  }).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  onTestFinished(() => proxy.close().closeAllConnections());
  const client = createClient({
    url: `http://127.0.0.1:${proxy.address().port}`,
    apiKey: project.key,
    retryDelayMs: 1,
    flushIntervalMs: 600_000,
    onDrop: (drop) => drops.push(drop),
    ...options,
  });
  const stored = async () => (await project.all("/api/v1/signals")).length;
  return { client, project, drops, arrivals, stored };
}

test("items go in batches, and the rest on close", async () => {
  const { client, arrivals, stored, drops } = await setUp([], { batchSize: 10 });
  for (const reading of readings(5)) client.send(reading);
  expect(client.stats).toEqual({ queued: 5, sent: 0, dropped: 0 });
  client.send(readings(20));
  expect(await client.close()).toEqual({ queued: 0, sent: 25, dropped: 0 });
  expect([arrivals.length, await stored()]).toEqual([3, 25]);
  expect([client.send(readings(1)), drops[0].reason]).toEqual([false, "closed"]);
});

test("an item is sent when its wait is over, with no flush", async () => {
  const { client, stored } = await setUp([], { flushIntervalMs: 10 });
  client.send(readings(1));
  await expect.poll(stored, { timeout: 60_000 }).toBe(1);
});

test("a lost answer, a gateway's error and Retry-After are waited out, and nothing is stored twice", async () => {
  const { client, arrivals, stored } = await setUp(["lose-answer", "502", "wait-1s"]);
  client.send(readings(3));
  expect(await client.flush()).toEqual({ queued: 0, sent: 3, dropped: 0 });
  expect([arrivals.length, await stored()]).toEqual([4, 3]);
  expect(arrivals[3] - arrivals[2]).toBeGreaterThanOrEqual(990);
});

test.each([
  [["502", "502"], { maxRetries: 1 }, 2, "The server answered 502."],
  [["hang"], { maxRetries: 0, timeoutMs: 500 }, expect.any(Number), "it took over 500 ms"],
  [["other-site"], {}, 1, "does not answer as Attestary does"],
  [[], { apiKey: "att_wrong" }, 1, "The API key is unknown"],
])("a batch that cannot be delivered comes back whole: %j %j", async (faults, options, attempts, message) => {
  const { client, drops, arrivals } = await setUp(faults, options);
  const items = readings(2);
  client.send(items);
  expect(await client.flush()).toEqual({ queued: 0, sent: 0, dropped: 2 });
  expect(drops).toMatchObject([{ reason: "failed", items, message: expect.stringContaining(message) }]);
  expect(arrivals.length).toEqual(attempts);
});

test("while the server is silent the queue stays bounded, and close gives up at its deadline", async () => {
  const { client, drops } = await setUp(["hang"], { batchSize: 2, maxQueueItems: 3, maxQueueSize: 5000 });
  const taken = [...readings(1, { context_text: "x".repeat(5000) }), ...readings(4)].map((item) =>
    client.send(item),
  );
  expect(taken).toEqual([false, true, true, true, false]);
  expect(await client.close({ timeoutMs: 50 })).toEqual({ queued: 0, sent: 0, dropped: 5 });
  expect(drops.map(({ reason, items }) => `${reason} ${items.length}`)).toEqual([
    "queue-full 1",
    "queue-full 1",
    "closed 2",
    "closed 1",
  ]);
});

test("every rejected item is named, past the hundred that a report lists", async () => {
  const { client, drops, stored } = await setUp();
  const items = readings(240).map((event, index) => (index % 2 ? { ...event, specversion: "9" } : event));
  client.send(items);
  expect(await client.flush()).toEqual({ queued: 0, sent: 120, dropped: 120 });
  expect(drops.flatMap((drop) => drop.items)).toEqual(items.filter((_, index) => index % 2));
  expect(await stored()).toBe(120);
});

test("a batch over the server's limit is split, and only an item that is too large by itself is lost", async () => {
  const { client, drops, stored } = await setUp();
  client.send([
    ...readings(3, { context_text: "x".repeat(90_000) }),
    ...readings(1, { context_text: "x".repeat(210_000) }),
  ]);
  expect(await client.flush()).toEqual({ queued: 0, sent: 3, dropped: 1 });
  expect([drops[0].error.code, await stored()]).toEqual(["PAYLOAD_TOO_LARGE", 3]);
});

test("context signals from separate calls stay separate collections", async () => {
  const { client, project } = await setUp();
  const signal = (type) => createSignal({ type, source: "ci" });
  client.send([signal("build"), signal("deploy")]);
  client.send(signal("approval"));
  await client.close();
  const collections = await project.all("/api/v1/context-collections");
  expect(collections.map(({ title }) => title).sort()).toEqual(["approval", "build → deploy"]);
});

test("a record is certified once though its answer is lost, and a refusal keeps the server's code", async () => {
  const { client, project } = await setUp(["lose-answer"]);
  const decision = { executionId: "e1", model: "m", input: "i", output: "o" };
  const [signed, keys] = [await client.certify(decision), await client.getKeys()];
  const fetched = await client.getRecord(signed.cer.certificateHash);
  expect([signed, fetched].map((record) => verify(record, { keys }).verdict)).toEqual([
    "verified",
    "verified",
  ]);
  expect(await project.all("/api/v1/records")).toHaveLength(1);
  await expect(client.certify({ ...decision, output: "other" })).rejects.toMatchObject({
    code: "EXECUTION_MUTATION_DETECTED",
    status: 409,
  });
});

test("a queued trace is certified and packed, and a stray item ahead of it spoils only itself", async () => {
  const { client, drops } = await setUp();
  const attributes = { "gen_ai.operation.name": "chat", "gen_ai.request.model": "m" };
  client.sendTrace([...readings(1), otlp([span(1, { attributes })])]);
  expect(await client.certifyTrace(TRACE_ID)).toEqual([expect.stringMatching(/^sha256:/)]);
  expect(drops).toMatchObject([{ reason: "rejected", items: [{ specversion: "1.0" }] }]);
  const pack = await client.getEvidence(TRACE_ID);
  expect(verify(pack, { keys: await client.getKeys() }).verdict).toBe("verified");
});
