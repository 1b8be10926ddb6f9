import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { observation, STREAM, ticket } from "../support/builders";
import { toParquet } from "../support/parquet";
import { startApi } from "../support/server";

const { newProject, url } = await startApi();
const AWKWARD = '=HYPERLINK("x"), 日本語\r\n# \0 \ud83d';

async function exported(key: string, query: string) {
  const response = await fetch(`${url}/api/v1/signals?${query}`, {
    headers: { authorization: `Bearer ${key}` },
  });
  expect(response.status).toBe(200);
  return Buffer.from(await response.arrayBuffer());
}

const origin = await newProject();
await origin.post("/api/v1/signals", [
  ...Array.from({ length: 600 }, (_, n) =>
    observation({ value: n / 7 - 3, timestamp: new Date(n * 1e6).toISOString().replace(".000", "") }),
  ),
  observation(
    {
      value: null,
      quality: "MISSING",
      subject: "@a",
      tags: { note: AWKWARD },
      timestamp: "2026-03-01T12:00:00.000001Z",
    },
    { region: "eu" },
  ),
  ticket({ id: "t", summary: AWKWARD, tags: ["billing"] }),
  { alerts: [{ labels: { alertname: "-2+3" }, startsAt: "2026-03-01T12:00:00+01:00" }] },
  {
    signals: [
      { type: "build", source: "ci", payload: { note: AWKWARD } },
      { type: "deploy", source: "ci" },
    ],
  },
  { type: "approval", source: "review" },
]);
await origin.post(
  "/api/v1/signals",
  toParquet([observation({ stream_id: "com.example:other", pii: false, uncertainty: 1 }).data]),
);
await origin.post("/api/v1/root-causes", { id: "rc", title: AWKWARD, signalIds: ["t"] });
await origin.post("/api/v1/remediations", {
  id: "rem",
  rootCauseId: "rc",
  title: "Fix",
  ownerTeam: "billing",
});

const COUNTS = { observation: 602, operational: 2, context: 3, "root-cause": 1, remediation: 1 };

test.each(
  Object.keys(COUNTS).flatMap((kind) => [
    [kind, "jsonl"],
    [kind, "csv"],
  ]),
)("every %s exported as %s is the same in an empty project", async (kind, format) => {
  const file = await exported(origin.key, `kind=${kind}&format=${format}`);
  const copy = await newProject();
  expect((await copy.post("/api/v1/import", file)).body).toMatchObject({
    accepted: COUNTS[kind],
    rejectedCount: 0,
  });
  const [before, after] = await Promise.all(
    [origin, copy].map((api) => api.all(`/api/v1/signals?kind=${kind}&limit=500`)),
  );
  // Collections are listed by when they arrived.
  const ordered = (signals) =>
    kind === "context" ? signals.toSorted((a, b) => a.type.localeCompare(b.type)) : signals;
  expect(ordered(after)).toEqual(ordered(before));
  expect(await copy.all("/api/v1/context-collections")).toHaveLength(kind === "context" ? 2 : 0);
});

test("streams exported as Parquet have the same payloads in an empty project", async () => {
  const copy = await newProject();
  await copy.post("/api/v1/import", await exported(origin.key, "format=parquet"));
  const [before, after] = await Promise.all(
    [origin, copy].map((api) => api.all("/api/v1/signals?limit=500")),
  );
  expect(after).toHaveLength(602);
  expect(after.map(({ data }) => data)).toEqual(before.map(({ data }) => data));
});

test("an export holds what the filter matches, with formulas as text and numbers as numbers", async () => {
  const rows = async (query) =>
    parse(await exported(origin.key, `format=csv&${query}`), { bom: true, columns: true });
  expect(await rows(`stream=${STREAM}&to=1970-01-01T00:00:00Z`)).toMatchObject([{ value: "-3" }]);
  expect(await rows("subject=@a")).toMatchObject([{ subject: "'@a" }]);
  expect(await rows("kind=operational&type=alert")).toMatchObject([{ summary: "'-2+3" }]);
});

test("an export holds nothing above the caller's clearance, and a bad one is refused before it starts", async () => {
  const api = await newProject();
  await api.post("/api/v1/signals", observation({ classification: "RESTRICTED" }));
  expect((await (await api.as("editor")).get("/api/v1/signals?format=csv")).text).not.toContain(STREAM);
  expect((await api.get("/api/v1/signals?format=csv")).text).toContain(STREAM);
  for (const query of ["format=parquet&kind=context", "format=xml", "format=csv&from=now"])
    expect((await api.get(`/api/v1/signals?${query}`)).status).toBe(400);
});
