import { once } from "node:events";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { runCommand, temporaryFolder } from "../../scripts/support/server.js";
import { execution, observation, sealed, spanId, STREAM, ticket, TRACE_ID } from "../support/builders";
import { traceparent } from "../support/evidence";
import { startCommand } from "../support/running-command";
import { startApi } from "../support/server";
import { ereoSpan, ereoTrace } from "../support/trace-builders";

const server = await startApi();
const folder = temporaryFolder();
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(name: string, content: string) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
const asLines = (items: unknown[]) => items.map((item) => JSON.stringify(item)).join("\n");
const parseLines = (text: string) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

async function connect() {
  const project = await server.newProject();
  const env = { ATTESTARY_URL: server.url, ATTESTARY_API_KEY: project.key };
  return { project, env, run: (args: string[], stdin?: string) => runCommand(args, { env, stdin }) };
}

const TABLE = "time,value\n2026-03-01T00:00:00Z,1\n2026-03-01T00:01:00Z,oops\n2026-03-01T00:02:00Z,3\n";

describe("validate", () => {
  test("names the line and the field in each kind of file, with no server", async () => {
    const pretty = JSON.stringify([observation(), ticket({ severity: "awful" })], null, 2);
    const ticketLine = pretty.split("\n").lastIndexOf("  {") + 1;
    const files = [
      fileOf("a.jsonl", `${asLines([observation(), observation({ value: "1" })])}\n\n{broken\n`),
      fileOf("b.json", pretty),
      fileOf("c.csv", TABLE),
    ];
    const { status, stdout } = await runCommand(["validate", ...files]);
    expect(stdout.replaceAll(`${folder}/`, "").trim().split("\n")).toEqual([
      "a.jsonl:2: error: data.value must be a number, but is text",
      expect.stringMatching(/^a.jsonl:4: error: .*JSON/),
      "a.jsonl: 1 valid, 2 invalid",
      expect.stringContaining(`b.json:${ticketLine}: error: severity must be one of`),
      "b.json: 1 valid, 1 invalid",
      expect.stringMatching(/^c.csv:3: error: value .*"oops"/),
      "c.csv: 2 valid, 1 invalid",
    ]);
    expect(status).toBe(1);
  });

  test("passes a warning unless it is strict, and goes on after a file that is missing", async () => {
    const stdin = JSON.stringify(observation({ stream_id: "plain" }));
    const [lenient, strict, missing] = await Promise.all(
      [["--json"], ["--strict"], [join(folder, "absent")]].map((args) =>
        runCommand(["validate", ...args, "-"], { stdin }),
      ),
    );
    expect([lenient.status, strict.status, missing.status]).toEqual([0, 1, 2]);
    expect(JSON.parse(lenient.stdout)).toMatchObject({
      file: "-",
      accepted: 1,
      warnings: [{ line: 1, field: "data.stream_id" }],
    });
    expect(missing).toMatchObject({
      stderr: expect.stringContaining("absent: It cannot be read"),
      stdout: expect.stringContaining("1 valid"),
    });
  });
});

test("import shows its progress and each rejected row, and what export writes can be imported again", async () => {
  const { run } = await connect();
  const first = await run([
    "import",
    fileOf("t.csv", TABLE),
    "--stream",
    STREAM,
    "--time-column",
    "time",
    "--progress",
  ]);
  expect(first).toMatchObject({ status: 1, stderr: expect.stringMatching(/Sending █+ 100%/) });
  expect(first.stdout).toMatch(/t.csv:3: error: value .*\n.*t.csv: 2 stored, 0 already there, 1 rejected\n$/);

  const output = join(folder, "out.parquet");
  const [lines, parquet] = await Promise.all([
    run(["export", "signals", "--from", "2026-03-01T00:01:00Z"]),
    run(["export", "signals", "--stream", STREAM, "-o", output, "--json"]),
  ]);
  expect(parseLines(lines.stdout)).toMatchObject([{ data: { value: 3 } }]);
  expect(JSON.parse(parquet.stdout)).toEqual({ file: output, bytes: readFileSync(output).length });
  const [again, valid] = await Promise.all([
    run(["import", "-", "--json"], lines.stdout),
    run(["validate", output]),
  ]);
  expect([again.status, again.stderr, JSON.parse(again.stdout).duplicates]).toEqual([0, "", 1]);
  expect(valid.stdout).toContain("2 valid, 0 invalid");
});

test("exported records and packs verify against exported keys, and a failed export leaves the old file", async () => {
  const { project, run } = await connect();
  for (const executionId of ["a", "b"])
    await project.post("/api/attest", JSON.stringify(sealed({ executionId }), null, 2));
  await project.post("/api/v1/import", ereoTrace([ereoSpan(1)]));
  const [keys, kept] = [join(folder, "keys.json"), fileOf("kept.json", "old")];
  const [records, pack, trace, failed] = await Promise.all([
    run(["export", "records"]),
    run(["export", "evidence", TRACE_ID]),
    run(["export", "trace", TRACE_ID]),
    run(["export", "record", "0".repeat(64), "-o", kept, "--json"]),
    runCommand(["export", "keys", "--url", server.url, "-o", keys]),
  ]);
  const verified = await run(["verify", "-", "--keys", keys, "--json"], records.stdout + pack.stdout);
  expect(parseLines(verified.stdout).map(({ verdict }) => verdict)).toEqual([
    "verified",
    "verified",
    "verified",
  ]);
  expect(JSON.parse(trace.stdout).resourceSpans[0].scopeSpans[0].spans).toMatchObject([
    { traceId: TRACE_ID },
  ]);
  expect([failed.status, JSON.parse(failed.stdout).error]).toEqual([1, "NOT_FOUND"]);
  expect([
    readFileSync(kept, "utf8"),
    readdirSync(folder).filter((name) => name.endsWith("partial")),
  ]).toEqual(["old", []]);
});

test("--reveal exports what seals personal data, and verify says what a pack's signals hold", async () => {
  const { project, run } = await connect();
  const reading = observation({ pii: true, subject: "MARKER" }, { traceparent: traceparent() });
  await project.post("/api/v1/import", ereoTrace([ereoSpan(1)]));
  await project.post("/api/v1/signals", reading);
  const signals = [{ type: "observation", source: "desk", payload: reading.data }];
  await project.post("/v1/cer/ai/certify", execution({ traceId: TRACE_ID, signals }));
  const [refused, records, pack] = await Promise.all([
    run(["export", "evidence", TRACE_ID]),
    run(["export", "records", "--reveal"]),
    run(["export", "evidence", TRACE_ID, "--reveal"]),
  ]);
  expect([refused.status, refused.stderr]).toEqual([1, expect.stringContaining("--reveal")]);
  expect(records.stdout).toContain("MARKER");
  expect((await run(["verify", "-"], pack.stdout)).stdout).toContain(`: ${STREAM} 1.5 m\n`);
});

test.each([
  [["import", "-"], {}, 2, "Set ATTESTARY_API_KEY"],
  [["import", "-", "--zone", "Nowhere"], { ATTESTARY_API_KEY: "k" }, 2, "--zone "],
  [["import", "-"], { ATTESTARY_API_KEY: "k" }, 1, "The API key is unknown"],
  [["tail", "--layers", "databse"], {}, 2, "It must be some of request, routing"],
  [["forward", "-"], { ATTESTARY_API_KEY: "k" }, 1, "The API key is unknown"],
])("%j with %j ends with %i", async (args, env, status, message) => {
  const result = await runCommand(args, {
    env: { ATTESTARY_URL: server.url, ...env },
    stdin: TABLE.repeat(50_000),
  });
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test("tail draws a trace that arrives, and filters its spans", async () => {
  const { project, env, run } = await connect();
  const child = (id, parent, name, layer, endTime, fields = {}) =>
    ereoSpan(id, {
      parentId: parent && spanId(parent),
      name,
      layer,
      startTime: id,
      endTime: id + endTime,
      ...fields,
    });
  const live = startCommand(["tail", "--count", "1"], { ...env, FORCE_COLOR: "1" });
  await live.says("Waiting for traces");
  await project.post(
    "/api/v1/import",
    ereoTrace([
      child(1, null, "GET /orders", "request", 300),
      child(2, 1, "loader:orders", "data", 80),
      child(3, 2, "db.select", "database", 60, { attributes: { "db.statement": "select 1" } }),
      child(4, 1, "db.\x1b[2Jinsert", "database", 5, { status: "error" }),
    ]),
  );
  const { status, stdout } = await live.ended;
  expect([status, stdout]).toEqual([0, expect.stringContaining("\x1b[33mdb.select")]);
  expect(
    stdout
      .replace(/\x1b\[\d+m/g, "")
      .replace(/(\w) {2,}/g, "$1 ")
      .trim()
      .split("\n")
      .slice(1),
  ).toEqual([
    "└─ GET /orders 300.0 ms request",
    "   ├─ loader:orders 80.0 ms data",
    "   │  └─ db.select 60.0 ms database",
    "   └─ ✗ db.\uFFFD[2Jinsert 5.0 ms database",
  ]);

  const filters = [
    "tail",
    "--last",
    "1",
    "--count",
    "1",
    "--layers",
    "request,database",
    "--min-duration",
    "50ms",
    "--verbose",
  ];
  const [json, plain] = await Promise.all([run([...filters, "--json"]), run(filters)]);
  expect(JSON.parse(json.stdout).spans).toMatchObject([
    { name: "GET /orders" },
    { name: "db.select", parentSpanId: spanId(1), attributes: { "db.statement": "select 1" } },
  ]);
  expect(plain.stdout).toContain('db.statement="select 1"');
  expect(plain.stdout).not.toContain("\x1b");
});

describe("forward", () => {
  const OTHER_ID = "b".repeat(32);
  const held = ereoTrace([ereoSpan(1)]);

  /** An Ereo app's trace socket. */
  async function startApp() {
    const app = new WebSocketServer({ host: "127.0.0.1", port: 0, path: "/__ereo/trace-ws" });
    await once(app, "listening");
    onTestFinished(() => app.close());
    app.on("connection", (socket) => socket.send(JSON.stringify({ type: "initial", traces: [held] })));
    return { app, url: `http://127.0.0.1:${app.address().port}` };
  }

  test("sends held and live traces, restores spans that Ereo cut off, and outlives a restart", async () => {
    const [{ project, env }, { app, url }] = [await connect(), await startApp()];
    const command = startCommand(["forward", url, "--json"], env);
    const [first] = await once(app, "connection");
    first.send("not JSON");
    first.close();
    const [second] = await once(app, "connection");
    const [root, child] = [1, 2].map((id) => ereoSpan(id, { traceId: OTHER_ID }));
    for (const span of [child, root]) second.send(JSON.stringify({ type: "span:end", span }));
    second.send(JSON.stringify({ type: "trace:end", trace: { ...ereoTrace([child]), id: OTHER_ID } }));
    await command.says(OTHER_ID);

    const { status, stdout } = await command.interrupt();
    expect([status, parseLines(stdout).at(-1)]).toEqual([0, { sent: 3, dropped: 0 }]);
    const counts = (await project.all("/api/v1/traces")).map(({ traceId, spanCount }) => [
      traceId,
      spanCount,
    ]);
    expect(Object.fromEntries(counts)).toEqual({ [TRACE_ID]: 1, [OTHER_ID]: 2 });
  });

  test("stops after the held traces with --once, and fails on a wrong path or a bad trace", async () => {
    const [{ run }, { url }] = [await connect(), await startApp()];
    const bad = { type: "trace:end", trace: ereoTrace([ereoSpan(2, { startTime: "soon" })]) };
    const [single, wrong, recorded] = await Promise.all([
      run(["forward", url, "--once"]),
      run(["forward", `${url}/elsewhere`]),
      run(["forward", "-"], asLines([bad])),
    ]);
    expect(single).toMatchObject({ status: 0, stdout: expect.stringContaining("1 forwarded, 0 dropped") });
    expect(wrong).toMatchObject({ status: 1, stderr: expect.stringContaining("answered 400") });
    expect(recorded).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("spans.0.startTime must be a number"),
    });
  });
});
