import { observation, otlp, span, TRACE_ID } from "../test/support/builders";
import { expect, signIn, test } from "./fixtures";

test("signing out ends the session, and signing in returns to the page that was asked for", async ({
  page,
  join,
  request,
}) => {
  const { home, email, slug } = await join("viewer");
  const [{ name, value }] = await page.context().cookies();
  const withOldCookie = async () =>
    (
      await request.get(`/api/v1/traces?project=${slug}`, { headers: { cookie: `${name}=${value}` } })
    ).status();
  expect(await withOldCookie()).toBe(200);
  await page.getByRole("button", { name: /^Account/ }).click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await page.waitForURL("/sign-in");
  expect(await withOldCookie()).toBe(401);

  await page.goto(`${home}/traces?error=true`);
  await signIn(page, email, "not the password");
  await expect(page.locator("form").getByRole("alert")).toHaveText("The email or the password is wrong.");
  await signIn(page, email);
  await expect(page).toHaveURL(`${home}/traces?error=true`);
});

test("a viewer is offered no way to write, and what they may not see is a 404", async ({ page, join }) => {
  const { home, api } = await join("viewer");
  await api.post("/api/v1/signals", [
    observation({}, { source: "half \ud83d" }),
    observation({ stream_id: "com.example:salaries", classification: "RESTRICTED" }),
  ]);
  await api.post("/v1/traces", otlp([span(1)]));

  for (const path of ["", "/streams", "/signals", "/records", `/traces/${TRACE_ID}`]) {
    const response = await page.goto(home + path);
    expect([path, response.status()]).toEqual([path, 200]);
    expect(await response.text()).not.toContain("salaries");
    await expect(
      page.getByText(/^(Submit a signal|Import a file|Certify an execution|Share|Settings)$/),
    ).toHaveCount(0);
  }
  const closed = [
    "/settings",
    "/signals/new",
    "/signals/import",
    "/records/new",
    "/streams/com.example%3Asalaries",
  ];
  for (const path of [
    ...closed.map((path) => home + path),
    "/projects/sample-data",
    "/projects/sample-data/traces",
    "/s/%ED%A0%80",
  ]) {
    expect([path, (await page.goto(path)).status()]).toEqual([path, 404]);
  }
});

test("an admin loads the sample, makes another project and switches between them", async ({ page, join }) => {
  await join("admin");
  await page.getByRole("button", { name: "Load sample data" }).click();
  await expect(page.getByText("A generated story, not real events.")).toBeVisible();

  const switcher = page.getByRole("button", { name: /^Switch project/ });
  await switcher.click();
  await page.getByRole("menuitem", { name: "New project" }).click();
  await page.getByLabel("Project name").fill("<b>Night</b> shift");
  await page.getByRole("button", { name: "Create project" }).click();
  await expect(page.getByRole("heading", { name: "Welcome to <b>Night</b> shift" })).toBeVisible();

  await switcher.click();
  await page.getByRole("menuitemradio", { name: "Sample data" }).click();
  await expect(page).toHaveURL("/projects/sample-data");
});
