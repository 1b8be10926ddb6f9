import { expect, test } from "vitest";
import { getConnection } from "@/lib/connections/manage-connections";
import { reductionPercent } from "@/lib/formats/signal-spec/documents";
import { loadSampleTriage } from "@/lib/sample/load-triage";
import { sampleTicketsAndAlerts } from "@/lib/sample/tickets";
import { timelineEnding } from "@/lib/sample/timeline";
import { submitContextCollection } from "@/lib/signals/submit-context";
import { submitOperationalSignal } from "@/lib/signals/submit-operational";
import { listStreamIds } from "@/lib/streams/list-stream-ids";
import { ticket } from "../support/builders";
import { startApi } from "../support/server";

const { newProject } = await startApi();

async function projectWith(...signals: object[]) {
  const api = await newProject();
  expect((await api.post("/api/v1/signals", signals.map(ticket))).body.rejected).toEqual([]);
  const found = async (query: string) =>
    (await api.all(`/api/v1/inbox?${query}`)).map(({ signal }) => signal.id).sort();
  return {
    api,
    found,
    cause: async (id: string, query = "") => (await api.get(`/api/v1/root-causes/${id}?${query}`)).body,
  };
}

const searchable = await projectWith(
  { id: "fr", summary: "Température ÉLEVÉE" },
  { id: "ja", summary: "請求書のﾀﾞｳﾝﾛｰﾄﾞに失敗" },
  { id: "de", summary: "Falsche Straße", description: "100% sicher" },
  { id: "ru", summary: "Ошибка оплаты", tags: ["card-fee"] },
  { id: "el", summary: "Λάθος λογαριασμός" },
);

test.each([
  ["q=elevee temp", ["fr"]],
  ["q=ダウンロード", ["ja"]],
  ["q=STRASSE", ["de"]],
  ["q=%25", ["de"]],
  ["q=ОПЛАТ", ["ru"]],
  ["q=ΛΑΘΟΣ", ["el"]],
  ["q=elevee sicher", []],
  ["tag=card-fee", ["ru"]],
  ["tag=card", []],
])("%s finds %j", async (query, ids) => {
  expect(await searchable.found(query)).toEqual(ids);
});

test("the timeline counts what the filter matches, by severity", async () => {
  const { api } = await projectWith(
    {},
    {},
    { severity: "low" },
    { observed_at: "2026-03-20T01:00:00Z" },
    { type: "alert" },
  );
  expect((await api.get("/api/v1/inbox/timeline?type=support_ticket")).body.items).toMatchObject([
    { counts: { high: 2, low: 1, critical: 0 } },
    { time: "2026-03-20T00:00:00Z", counts: { high: 1, low: 0 } },
  ]);
});

test("a status changes for all of the signals or for none", async () => {
  const { api, found } = await projectWith({ id: "a" }, { id: "b" }, { id: "c" });
  expect((await api.post("/api/v1/inbox/status", { ids: ["a", "typo"], status: "ignored" })).status).toBe(
    404,
  );
  expect(await found("status=ignored")).toEqual([]);
  expect((await api.post("/api/v1/inbox/status", { ids: ["a", "b"], status: "ignored" })).body).toEqual({
    changed: 2,
  });
  expect(await found("status=ignored")).toEqual(["a", "b"]);
});

test("grouping keeps both sides of the link in step", async () => {
  const { api, found, cause } = await projectWith(
    { id: "a", severity: "critical" },
    { id: "b" },
    { id: "c", observed_at: "2026-03-05T00:00:00Z" },
  );
  await api.post("/api/v1/root-causes", { id: "one", title: "One", signalIds: ["a", "b"] });
  await api.post("/api/v1/root-causes", { id: "two", title: "Two", signalIds: ["b"] });
  await api.post("/api/v1/inbox/group", { ids: ["a", "c"], rootCauseId: "one" });
  expect((await cause("one")).rootCause).toMatchObject({
    severity: "critical",
    signal_ids: ["a", "c"],
    impact: { signal_count: 2 },
    last_seen: "2026-03-05T00:00:00Z",
  });
  await api.post("/api/v1/inbox/group", { ids: ["a"], rootCauseId: null });
  expect(await Promise.all(["rootCause=one", "rootCause=two", "status=new"].map(found))).toEqual([
    ["c"],
    ["b"],
    ["a"],
  ]);
  expect(
    (await api.post("/api/v1/root-causes", { id: "one", title: "Other", signalIds: ["a"] })).status,
  ).toBe(409);
});

test("a remediation carries its root cause along, and shows the rate before and after", async () => {
  const days = ["03", "04", "05", "08", "09", "10", "25"];
  const { api, cause } = await projectWith(
    ...days.map((id) => ({ id, observed_at: `2020-03-${id}T00:00:00Z` })),
  );
  await api.post("/api/v1/root-causes", { id: "rc", title: "Cache", signalIds: days });
  await api.post("/api/v1/remediations", {
    id: "rem",
    rootCauseId: "rc",
    title: "Clear it",
    ownerTeam: "web",
  });
  const step = (kind, id, status) =>
    api.post(`/api/v1/${kind}/status`, {
      id,
      status,
      ...(status === "deployed" && { at: "2020-03-10T00:00:00Z" }),
    });

  expect((await step("remediations", "rem", "deployed")).body.details).toEqual([
    { field: "status", reason: "cannot go from proposed to deployed, only to approved or cancelled" },
  ]);
  expect((await step("root-causes", "rc", "stable")).status).toBe(409);
  await step("root-causes", "rc", "active");
  for (const status of ["approved", "in_progress", "deployed"]) await step("remediations", "rem", status);
  expect(await cause("rc")).toMatchObject({
    rootCause: { status: "validating", remediation_id: "rem" },
    remediations: [
      {
        rates: {
          before: { count: 5, perDay: 5 / 7 },
          after: { count: 1, perDay: 1 / 7 },
          reductionPercent: 80,
        },
      },
    ],
  });
  expect((await cause("rc", "days=30")).remediations[0].rates.reductionPercent).toBe(60);
  await Promise.all([1, 2].map(() => step("root-causes", "rc", "regressed")));
  expect((await cause("rc")).rootCause.recurrence_count).toBe(1);
});

test("a reduction is computed as signal-spec's example has it", () => {
  expect([reductionPercent(15.3, 2.1), reductionPercent(0, 1)]).toEqual([86.3, null]);
});

test("an imported root cause finds signals that arrive after it", async () => {
  const api = await newProject();
  const timeline = timelineEnding(new Date());
  expect(await loadSampleTriage(api.context, timeline)).toMatchObject({
    accepted: 6,
    rejected: [],
    warnings: [],
  });
  await api.post(
    "/api/v1/signals",
    sampleTicketsAndAlerts(timeline).map(({ root_cause_id, ...signal }) => signal),
  );
  expect((await api.get("/api/v1/root-causes/rc-order-index")).body.signalCount).toBe(4);
  expect((await loadSampleTriage(api.context, timeline)).accepted).toBe(0);
});

test.each([
  [submitOperationalSignal.name, "viewer", submitOperationalSignal],
  [submitContextCollection.name, "viewer", submitContextCollection],
  [listStreamIds.name, "ingest", listStreamIds],
  [getConnection.name, "editor", getConnection],
])("%s, which only pages call, refuses the role %s", async (_name, role, operation) => {
  const { context } = searchable.api;
  await expect(operation({ ...context, actor: { kind: "user", id: "u", role } }, {})).rejects.toMatchObject({
    code: "FORBIDDEN",
  });
});
