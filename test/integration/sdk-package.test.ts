import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { root } from "../../scripts/support/run.js";
import { temporaryFolder } from "../../scripts/support/server.js";
import { examples } from "../support/manual";
import { installPackedSdk, run } from "../support/packed-sdk";
import { startApi } from "../support/server";

const cwd = temporaryFolder();
afterAll(() => rmSync(cwd, { recursive: true }));
const [server] = await Promise.all([startApi(), installPackedSdk(cwd)]);
const project = await server.newProject();
const env = { ATTESTARY_URL: server.url, ATTESTARY_API_KEY: project.key };

test("the packed SDK installs without the server, in under 15 MB", async () => {
  const installed = readdirSync(join(cwd, "node_modules")).filter((name) => !name.startsWith("."));
  expect(installed).toEqual(["@opentelemetry", "attestary"]);
  const { stdout } = await run("du", ["-sk", "node_modules"], { cwd });
  expect(parseInt(stdout) * 1024).toBeLessThan(15_000_000);
});

test.each(examples("docs/sdk.md", "js"))(
  "the manual's example under $section prints what it says",
  async ({ code }) => {
    writeFileSync(join(cwd, "example.js"), code);
    const [printed] = /(?:^\/\/ .*\n)+$(?![^])/m.exec(code);
    const output = await run(process.execPath, ["example.js"], { cwd, env });
    expect(output).toEqual({ stdout: printed.replace(/^\/\/ /gm, ""), stderr: "" });
  },
);

test("what the examples sent is on the server", async () => {
  const counts = await Promise.all(
    ["observation", "operational", "context"].map(
      async (kind) => (await project.all(`/api/v1/signals?kind=${kind}`)).length,
    ),
  );
  expect(counts).toEqual([2, 1, 2]);
  expect(await project.all("/api/v1/records")).toHaveLength(1);
  const [request, steps] = await project.all("/api/v1/traces");
  expect(steps).toMatchObject({ name: "refund-flow", spanCount: 2, hasSteps: true });
  expect(request).toMatchObject({
    name: "GET /orders/:id",
    service: "shop",
    path: "/orders/1042",
    statusCode: 200,
  });
  const { spans } = (await project.get(`/api/v1/traces/${request.traceId}/outline`)).body;
  const named = (name) => spans.find((span) => span.name === name);
  expect(named("db.select")).toMatchObject({ layer: "database", parentSpanId: named("loader:order").spanId });
});

test("its types resolve by Node's rules, and catch a mistake", async () => {
  writeFileSync(
    join(cwd, "typed.ts"),
    `import { createClient, createObservation, traceLoader, verify, certifyDecision } from "attestary/sdk";
     import { startBrowserTracing } from "attestary/sdk/browser";
     import { startTracing } from "attestary/sdk/node";
     startTracing(createClient(), { serviceName: startBrowserTracing({ endpoint: "/" }).traceId });
     export const loaded: Promise<number> = traceLoader("a", async () => 1);
     createObservation({ stream_id: "a", value: "1" });
     verify(certifyDecision({ model: "m", input: "i", output: "o" })).verdict === "good";`,
  );
  const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2023"];
  const { stdout } = await run(join(root, "node_modules/.bin/tsc"), [...flags, "typed.ts"], { cwd }).catch(
    (failure) => failure,
  );
  expect(stdout.match(/^\S+\(\d+/gm), stdout).toEqual(["typed.ts(6", "typed.ts(7"]);
});

test("the checkout exports the same entry", async () => {
  const script = 'console.log(typeof (await import("attestary/sdk")).certifyDecision)';
  const { stdout } = await run(process.execPath, ["--input-type=module", "-e", script], { cwd: root });
  expect(stdout).toBe("function\n");
});
