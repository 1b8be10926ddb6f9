import { readFileSync } from "node:fs";
import { runCommand } from "../scripts/support/server.js";
import { execution, observation, otlp, span, TRACE_ID } from "../test/support/builders";
import { expect, figure, PASSWORD, signIn, test } from "./fixtures";

const button = (page, name: string) => page.getByRole("button", { name, exact: true });

test("someone is invited, joins, changes their password, is promoted and is removed", async ({
  page,
  join,
  browser,
  baseURL,
}) => {
  const { home, email: own } = await join("admin");
  const email = `${crypto.randomUUID()}@example.com`;
  await page.goto(`${home}/settings/members`, { waitUntil: "networkidle" });
  await button(page, "Invite").click();
  await page.getByLabel("Email").fill(email);
  await button(page, "Create link").click();
  const link = await page
    .getByRole("dialog")
    .getByText(/\/invite\/inv_/)
    .innerText();

  const guest = await (await browser.newContext({ baseURL })).newPage();
  await guest.goto(link);
  await guest.getByLabel("Your name").fill("Guest");
  await guest.getByLabel("Password").fill(PASSWORD);
  await button(guest, "Join the project").click();
  await guest.waitForURL(home);
  expect((await guest.goto(link)).status()).toBe(404);

  await guest.goto("/account");
  await guest.getByLabel("Current password").fill(PASSWORD);
  await guest.getByLabel("New password").fill("a better password");
  await button(guest, "Change password").click();
  await expect(guest.getByText("Your password is changed")).toBeVisible();
  expect((await guest.goto(`${home}/records/new`)).status()).toBe(404);

  await page.reload({ waitUntil: "networkidle" });
  await button(page, `Manage ${own}`).click();
  await button(page, "Leave the project").click();
  await expect(page.getByText("is the only admin")).toBeVisible();
  await page.keyboard.press("Escape");
  await button(page, `Manage ${email}`).click();
  await page.getByLabel("Role").selectOption("editor");
  await button(page, "Change role").click();
  await expect(page.getByText("The role is saved")).toBeVisible();
  expect((await guest.reload()).status()).toBe(200);
  // One page listens on a socket and the other polls; neither may go on showing the project.
  const polling = await guest.context().newPage();
  await polling.goto(home);
  await guest.goto(`${home}/traces`);
  await expect(guest.getByText("Live", { exact: true })).toBeVisible();
  await button(page, "Remove from the project").click();
  await expect(page.getByRole("dialog")).toBeHidden();
  for (const open of [guest, polling])
    await expect(open.getByRole("heading", { name: "There is nothing here" })).toBeVisible();
  await polling.close();
  expect((await guest.reload()).status()).toBe(404);
  await guest.goto("/");
  await expect(guest.getByText("You belong to no project")).toBeVisible();

  // With an account, an invitation asks for its password first.
  await button(page, "Invite").click();
  await page.getByLabel("Email").fill(email);
  await button(page, "Create link").click();
  await guest.context().clearCookies();
  await guest.goto(
    await page
      .getByRole("dialog")
      .getByText(/\/invite\/inv_/)
      .innerText(),
  );
  await signIn(guest, email, "a better password");
  await button(guest, "Join the project").click();
  await guest.waitForURL(home);
  await guest.context().close();

  await page.keyboard.press("Escape");
  await page.keyboard.press("Control+k");
  await page.getByRole("combobox", { name: "Search the project" }).fill("audit");
  await page.keyboard.press("Enter");
  await page.waitForURL(`${home}/settings/audit`);
  await page.getByLabel("Kind of event").selectOption("member");
  await expect(page.getByRole("row", { name: /Signed in/ })).toHaveCount(0);
  await expect(page.getByRole("row", { name: /Changed a role.*From: viewer.*To: editor/ })).toBeVisible();
  await button(page, "Export").click();
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("menuitem", { name: "CSV" }).click(),
  ]);
  expect(readFileSync(await file.path(), "utf8")).toContain(`member.remove,user`);
});

test("an admin reveals a person, and erases them, the record that seals them and a trace", async ({
  page,
  join,
  server,
}) => {
  const { home, api, slug } = await join("admin");
  const event = observation({ subject: "customer-77", context_text: "Rang twice", pii: true });
  await api.post("/api/v1/signals", event);
  const storedSignals = [{ kind: "observation", source: event.source, id: event.id }];
  const { certificateHash } = (
    await api.post("/v1/cer/ai/certify", execution({ executionId: "refund-1", storedSignals }))
  ).body;
  const { url } = (await api.post(`/api/v1/records/${certificateHash}/publication`, { mode: "full" })).body;

  await page.goto(`${home}/signals`, { waitUntil: "networkidle" });
  await expect(button(page, "Reveal")).toBeVisible();
  await page.getByRole("link", { name: event.data.stream_id }).click();
  await expect(figure(page, "Context")).toHaveText("[masked]");
  await button(page, "Reveal").click();
  await page.getByLabel("Reason").fill("Request 7");
  await button(page, "Reveal for 15 minutes").click();
  await expect(figure(page, "Context")).toHaveText("Rang twice");
  await page.getByRole("link", { name: "Observations" }).click();
  await expect(page.getByRole("cell", { name: "customer-77" })).toBeVisible();
  await page.waitForLoadState("networkidle");
  await button(page, "Mask it again").click();
  await expect(page.getByRole("cell", { name: "[masked]" })).toBeVisible();

  const erase = async (outcome: string) => {
    await button(page, "Preview erasure").click();
    await page.getByLabel("Reason").fill("Request 7");
    await button(page, "Erase for good").click();
    await expect(page.getByText(outcome)).toBeVisible();
  };
  await page.goto(`${home}/settings/data`);
  await page.getByLabel("Subject", { exact: true }).fill("customer-77 ");
  await button(page, "Preview erasure").click();
  await expect(page.getByText("begins or ends with a space")).toBeVisible();
  await page.getByLabel("Subject", { exact: true }).fill("customer-77");
  await erase("Erased 1 observation");
  await page.goto(await page.getByRole("link", { name: "refund-1" }).getAttribute("href"));
  await page.getByRole("link", { name: "Erase", exact: true }).click();
  await erase("Erased 1 record");

  await api.post("/v1/traces", otlp([span(1)]));
  await page.goto(`${home}/traces/${TRACE_ID}`);
  await page.getByRole("link", { name: "Erase", exact: true }).click();
  await erase("Erased 1 span");
  expect((await api.get(`/api/v1/traces/${TRACE_ID}`)).status).toBe(404);

  for (const address of [`${home}/records/${certificateHash}`, url]) {
    await page.goto(address);
    await expect(page.getByText("Erased, not tampered with")).toBeVisible();
  }
  expect(await runCommand(["audit", "--project", slug, "--data-dir", server.dataDir])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`erased ${certificateHash}`),
  });
});

test("retention is saved only after its preview, a hold stops erasure, and a link is revoked from the list", async ({
  page,
  join,
}) => {
  const { home, api } = await join("admin");
  await api.post("/api/v1/signals", observation({ timestamp: "2020-01-01T00:00:00Z", subject: "pump" }));
  await api.post("/v1/traces", otlp([span(1)]));
  await api.post("/api/v1/shares", { traceId: TRACE_ID });

  await page.goto(`${home}/settings/data`, { waitUntil: "networkidle" });
  await button(page, "Place a hold").click();
  await page.getByLabel("Reason").fill("Case 12");
  await button(page, "Place the hold").click();
  await expect(page.getByText("On hold since")).toBeVisible();
  await page.getByLabel("Subject", { exact: true }).fill("pump");
  await button(page, "Preview erasure").click();
  await expect(page.getByText("until the legal hold is lifted")).toBeVisible();

  const days = page.getByLabel("Observations", { exact: true });
  await days.fill("30000");
  await button(page, "Preview retention").click();
  await expect(page.getByText("Nothing is that old yet")).toBeVisible();
  await days.fill("30");
  await button(page, "Preview retention").click();
  await expect(page.getByText("1 observation", { exact: true })).toBeVisible();
  expect((await api.get("/api/v1/retention")).body.days.observations).toBeNull();
  await button(page, "Save retention").click();
  await expect(page.getByText("Retention is saved")).toBeVisible();
  expect((await api.get("/api/v1/retention")).body.days.observations).toBe(30);

  await page.getByRole("link", { name: "Public links" }).click();
  await button(page, "Revoke").click();
  await button(page, "Confirm").click();
  await expect(page.getByText("Nothing is public")).toBeVisible();
});
