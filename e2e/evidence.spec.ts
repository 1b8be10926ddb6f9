import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { runCommand, serve, temporaryFolder } from "../scripts/support/server.js";
import { otlp, span, spanId, ticket, TRACE_ID } from "../test/support/builders";
import { keyClient } from "../test/support/client";
import { chatSpan, tellStory, traceparent } from "../test/support/evidence";
import { expect, figure, test } from "./fixtures";

const verdict = (page) => page.getByRole("region", { name: "Verdict" });

test("a trace is certified, signed off, told as a story and packed, and an outsider verifies the pack", async ({
  page,
  join,
}) => {
  const { api, home, email } = await join("editor");
  const root = span(1, { name: "POST /refunds" });
  await api.post(
    "/v1/traces",
    otlp([root, chatSpan(2, { parent: 1, from: 2 }, { "gen_ai.request.temperature": "" })]),
  );
  await api.post("/api/v1/signals", ticket(), { traceparent: traceparent() });

  await page.goto(`${home}/traces/${TRACE_ID}?span=${spanId(2)}`);
  await page.getByRole("button", { name: "Certify" }).click();
  await page
    .getByRole("region", { name: "Span details" })
    .getByRole("link", { name: /Open record/ })
    .click();
  await expect(verdict(page)).toContainText("Verified");
  await expect(figure(page, "Temperature")).toHaveText("Not reported");

  await page.getByLabel("Decision").selectOption("reject");
  await page.getByRole("button", { name: "Sign off" }).click();
  await expect(page.getByLabel("Comment")).toHaveAccessibleDescription(/is required, unless you approve/);
  await page.getByLabel("Comment").fill("<b>Not</b> our policy");
  await page.getByRole("button", { name: "Sign off" }).click();
  await expect(page.getByRole("list", { name: "Sign-offs" })).toContainText(
    `Rejected${email}<b>Not</b> our policy`,
  );

  await page.getByRole("link", { name: "Story" }).click();
  await expect(page.getByRole("list", { name: "Timeline" }).locator("> li")).toHaveText([
    /^Known.*Invoice is wrong/,
    /^Ran.*POST \/refunds/,
    /^Ran.*chat helper/,
    /^Said.*Verified.*Yes, in full/,
    /^Reviewed.*Rejected/,
  ]);
  await page.getByRole("button", { name: "Evidence pack" }).click();
  const [saved] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Download pack" }).click(),
  ]);
  const pack = readFileSync(await saved.path(), "utf8");

  await page.context().clearCookies();
  await page.goto("/verify");
  await expect(page.getByLabel("Record text")).toBeEnabled();
  const requests = [];
  page.on("request", (request) => !request.url().includes("/_next/static/") && requests.push(request.url()));
  const drop = (text) =>
    page
      .getByLabel("Record file")
      .setInputFiles({ name: "pack.json", mimeType: "application/json", buffer: Buffer.from(text) });
  await drop(pack);
  await expect(verdict(page)).toContainText("Verified");
  await expect(figure(page, "Holds")).toHaveText("2 spans, 1 record, 1 signal, 1 sign-off");
  await page.getByRole("treeitem", { name: /chat helper/ }).click();
  await expect(page.getByRole("region", { name: "Span details" })).toContainText("May I have a refund?");
  await drop(pack.replace("Invoice is wrong", "Invoice is right"));
  await expect(verdict(page)).toContainText(/^FailedSignal .* was changed/);
  expect(requests).toEqual([]);
});

test("a record leads to its sealed signal, and the signal back to the record", async ({ page, join }) => {
  const { api, home } = await join("viewer");
  const { withSignal } = await tellStory(api);
  await page.goto(`${home}/records/${withSignal.slice(7)}`);
  await expect(page.getByRole("button", { name: "Sign off" })).toHaveCount(0);
  await page.getByRole("list", { name: "Context signals" }).getByRole("link").click();
  await expect(figure(page, "Value")).toHaveText("1.5 m");
  await page.getByRole("table", { name: "Records" }).getByRole("link").click();
  await expect(page).toHaveURL(new RegExp(withSignal.slice(7)));
});

test("an erased record keeps its place in its run and its trace", async ({ page, join }) => {
  const { api, home } = await join("viewer");
  await api.post("/v1/traces", otlp([1, 2, 3].map((id) => chatSpan(id, { from: id }))));
  const [first, id] = (await api.post(`/api/v1/traces/${TRACE_ID}/certify`)).body.records;
  await api.post("/api/v1/erasures", { kind: "record", id, reason: "Asked for" });
  await api.post("/api/v1/signals", ticket({ observed_at: "2026-03-02T00:00:00Z" }), {
    traceparent: traceparent(),
  });
  await page.goto(`${home}/records/${first.slice(7)}`);
  await expect(page.getByRole("list", { name: "Steps of the run" }).getByRole("listitem")).toHaveText([
    /^0May I/,
    "1Erased",
    /^2May I/,
  ]);
  await page.getByRole("link", { name: "Open trace" }).click();
  await expect(page.getByText("1 record erased")).toBeVisible();
  await page.getByRole("link", { name: "Story" }).click();
  await expect(page.getByRole("list", { name: "Timeline" })).toContainText(/Record erased.*Followed/);
});

test("a trace that was waiting when the server was killed is certified, and its pack verifies with the server stopped", async () => {
  const dataDir = temporaryFolder();
  const killed = await serve(dataDir);
  const { stdout: key } = await runCommand([
    "key",
    "create",
    "--project",
    "p",
    "--role",
    "admin",
    "--data-dir",
    dataDir,
  ]);
  let api = keyClient(killed.url, key.trim());
  await api.post("/api/v1/auto-certification", { enabled: true, quietSeconds: 3600 });
  await api.post("/v1/traces", otlp([chatSpan(1)]));
  await killed.stop("SIGKILL");

  const server = await serve(dataDir);
  const [pack, keys] = ["pack.json", "keys.json"].map((name) => joinPath(dataDir, name));
  try {
    api = keyClient(server.url, key.trim());
    await api.post("/api/v1/auto-certification", { enabled: true, quietSeconds: 1 });
    await expect.poll(async () => (await api.all("/api/v1/records")).length).toBe(1);
    writeFileSync(pack, (await api.post(`/api/v1/traces/${TRACE_ID}/evidence`)).text);
    writeFileSync(keys, (await api.get("/.well-known/attestary.json")).text);
  } finally {
    await server.stop();
  }

  const good = await runCommand(["verify", pack, "--keys", keys]);
  expect([good.status, good.stdout]).toEqual([
    0,
    expect.stringMatching(/: verified\n[^]*█+ +10\.0 ms +chat helper/),
  ]);
  const stdin = readFileSync(pack, "utf8").replace(
    '"name":"chat helper","service":"shop","kind"',
    '"name":"chat other","service":"shop","kind"',
  );
  const bad = await runCommand(["verify", "-", "--keys", keys], { stdin });
  expect([bad.status, bad.stdout]).toEqual([
    1,
    expect.stringContaining(`: failed\n  Span ${spanId(1)} (payload.spans.0) was changed.`),
  ]);
  rmSync(dataDir, { recursive: true });
});
