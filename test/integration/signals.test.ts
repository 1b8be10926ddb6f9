import { gzipSync } from "node:zlib";
import { CloudEvent, HTTP } from "cloudevents";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { observation, STREAM, ticket } from "../support/builders";
import { startApi } from "../support/server";
import { hasSharedData, sharedText } from "../support/shared-data";

const { newProject, anonymous, sql } = await startApi();
const SIGNALS = "/api/v1/signals";
const clean = { duplicates: 0, rejectedCount: 0, rejected: [], warnings: [] };

describe("observations", () => {
  test("one event is stored as the text received, and read back whole", async () => {
    const api = await newProject();
    const event = observation({
      timestamp: "2026-03-01T12:00:00.123456Z",
      context_text: "nul \0 half \ud83d",
    });
    const text = JSON.stringify(event, null, 3).replace(
      '"value": 1.5',
      '"value": 1.50, "tags": {"__proto__": 1}',
    );
    expect((await api.post(SIGNALS, `[${text}]`)).body).toEqual({ ...clean, accepted: 1 });

    expect(
      await sql`select event_text from observations where project_id = ${api.context.project.id}`,
    ).toEqual([{ event_text: text }]);
    const listed = await api.get(`${SIGNALS}?kind=observation`);
    expect(listed.body.items).toMatchObject([event]);
    expect(listed.text).toContain('"tags":{"__proto__":1}');
  });

  test.each(["binary", "structured"])("the official CloudEvents SDK delivers in %s mode", async (mode) => {
    const api = await newProject();
    const event = observation();
    const { headers, body } = HTTP[mode](new CloudEvent(event));
    expect((await api.post(SIGNALS, body, headers)).body).toEqual({ ...clean, accepted: 1 });
    expect((await api.get(SIGNALS)).body.items).toMatchObject([
      { id: event.id, source: event.source, data: event.data },
    ]);
  });

  test("binary-mode headers are percent-decoded once", async () => {
    const api = await newProject();
    const headers = {
      "ce-specversion": "1.0",
      "ce-type": "t",
      "ce-source": "caf%C3%A9%201",
      "ce-id": '"%2520+100%"',
    };
    await api.post(SIGNALS, observation().data, headers);
    expect((await api.get(SIGNALS)).body.items).toMatchObject([{ source: "café 1", id: "%20+100%" }]);
  });

  test("a bad line never sinks the others, and is named by index, line and field", async () => {
    const api = await newProject();
    const lines = [observation(), observation({ value: "high" }), "", "{oops", ticket(), observation()];
    const text = lines.map((line) => (typeof line === "string" ? line : JSON.stringify(line))).join("\r\n");
    const { status, body } = await api.post(SIGNALS, gzipSync(`\uFEFF${text}`), {
      "content-encoding": "gzip",
    });
    expect(status).toBe(200);
    expect(body).toMatchObject({
      accepted: 3,
      rejectedCount: 2,
      rejected: [
        { index: 1, line: 2, field: "data.value", reason: "must be a number, but is text" },
        { index: 2, line: 4, field: "", reason: expect.stringContaining("not valid JSON") },
      ],
    });
  });

  test("a signal that writes a member twice is rejected", async () => {
    const text = JSON.stringify(observation()).replace(
      '"classification"',
      '"classification":"RESTRICTED","classification"',
    );
    expect((await (await newProject()).post(SIGNALS, text)).body.rejected).toMatchObject([
      { field: "data.classification" },
    ]);
  });

  test("nothing accepted is 422, an empty batch is 200, and a broken body is 400", async () => {
    const api = await newProject();
    const refused = await api.post(
      SIGNALS,
      Array.from({ length: 150 }, () => observation({ unit: "" })),
    );
    expect([refused.status, refused.body.rejectedCount, refused.body.rejected.length]).toEqual([
      422, 150, 100,
    ]);
    expect((await api.post(SIGNALS, [])).status).toBe(200);
    expect(await api.post(SIGNALS, "[{")).toMatchObject({ status: 400, body: { error: "INVALID_REQUEST" } });
  });

  test("the first copy of a source and id wins, and a changed repeat is reported", async () => {
    const api = await newProject();
    const first = observation({ value: 1 }, { id: "1" });
    const changed = observation({ value: 2, classification: "RESTRICTED" }, { id: "1" });
    const elsewhere = observation({ value: 3 }, { id: "1", source: "com.example:other" });
    expect((await api.post(SIGNALS, [first, first, changed, elsewhere])).body).toMatchObject({
      accepted: 2,
      duplicates: 2,
      warnings: [{ index: 2, field: "id" }],
    });
    expect((await api.post(SIGNALS, first)).body).toEqual({ ...clean, accepted: 0, duplicates: 1 });
    expect((await api.get(`/api/v1/streams/${STREAM}/series`)).body).toMatchObject({
      count: 2,
      mean: 2,
      classification: "INTERNAL",
    });
  });

  test("pages run newest first across streams, and lose nothing that shares a time", async () => {
    const api = await newProject();
    const events = Array.from({ length: 25 }, (_, n) =>
      observation({ stream_id: `com.example:${n % 3}`, timestamp: `2026-03-01T12:00:00.00000${n % 4}Z` }),
    );
    await api.post(SIGNALS, events);
    const listed = await api.all(`${SIGNALS}?limit=4`);
    expect(listed.map(({ id }) => id).sort()).toEqual(events.map(({ id }) => id).sort());
    const times = listed.map(({ data }) => data.timestamp);
    expect(times).toEqual(times.toSorted().reverse());
    expect(await api.all(`${SIGNALS}?stream=com.example:1`)).toHaveLength(8);
    expect((await api.all("/api/v1/streams?limit=2")).map(({ observations }) => observations)).toEqual([
      9, 8, 8,
    ]);
  });

  test.each(["limit=501", "limit=x", "cursor=nonsense", "kind=other", "from=yesterday", "stream=%00"])(
    "?%s is refused by name",
    async (query) => {
      const { status, body } = await (await newProject()).get(`${SIGNALS}?${query}`);
      expect([status, body.details[0].field]).toEqual([400, query.split("=")[0]]);
    },
  );

  test.runIf(hasSharedData)(
    "the specification's own example is accepted, with its two slips named",
    async () => {
      const { body } = await (await newProject()).post(SIGNALS, sharedText("signals/upss/spec-example.json"));
      expect([body.accepted, ...body.warnings.map(({ field }) => field)]).toEqual([
        1,
        "specversion",
        "data.provenance_id",
      ]);
    },
  );
});

describe("units", () => {
  test.each([
    ["celsius", "did you mean Cel?"],
    ["degrees Celsius", "did you mean Cel?"],
    ["degF", "did you mean [degF]?"],
    ["bytes/s", "did you mean By/s"],
    ["MB", "for bytes, write MBy"],
    ["constructor", "should be a UCUM code"],
  ])("%s is stored with one warning", async (unit, words) => {
    const { body } = await (await newProject()).post(SIGNALS, [observation({ unit }), observation({ unit })]);
    expect(body).toMatchObject({
      accepted: 2,
      warnings: [{ field: "data.unit", reason: expect.stringContaining(words) }],
    });
  });

  test("the published JSON Schema takes an observation, and nothing looser", async () => {
    const schema = z.fromJSONSchema((await anonymous.get("/api/schemas/upss-0.4.json")).body);
    const isValid = (fields) => schema.safeParse(observation(fields).data).success;
    expect([{}, { value: null, tags: { a: 1 } }].map(isValid)).toEqual([true, true]);
    expect([{ value: "1" }, { extra: 1 }, { unit: undefined }, { tags: 1 }].map(isValid)).toEqual([
      false,
      false,
      false,
      false,
    ]);
  });
});

describe("context signals", () => {
  const step = (type: string, fields = {}) => ({
    type,
    source: "ci",
    timestamp: "2026-03-01T13:00:00.5+01:00",
    ...fields,
  });

  test("loose ones make one collection, in order of step, without those that are bad", async () => {
    const api = await newProject();
    const given = [
      step("last", { step: 9 }),
      step("bad", { payload: [] }),
      step("third"),
      step("tie", { step: 2, note: 1 }),
    ];
    expect((await api.post(SIGNALS, given)).body).toMatchObject({
      accepted: 3,
      rejected: [{ index: 1, field: "payload" }],
      warnings: [
        { index: 3, field: "note" },
        { index: 3, field: "step" },
      ],
    });
    expect(await api.all("/api/v1/context-collections")).toMatchObject([
      { size: 3, title: "third → tie → last" },
    ]);
    expect(await api.all(`${SIGNALS}?kind=context&limit=1`)).toMatchObject([
      step("third", { step: 2, actor: "unknown" }),
      step("tie"),
      step("last"),
    ]);
  });

  test("a number that would be rounded in a payload is refused", async () => {
    const text = '{"type": "build", "source": "ci", "payload": {"run": 12345678901234567891}}';
    expect((await (await newProject()).post(SIGNALS, text)).body.rejected).toMatchObject([
      { field: "payload.run" },
    ]);
  });

  test("an export's faults are named by their path", async () => {
    const { body } = await (
      await newProject()
    ).post(SIGNALS, { signals: [step("a"), step("b", { source: "" })], count: 3 });
    expect(body).toMatchObject({
      accepted: 1,
      rejected: [{ field: "signals.1.source" }],
      warnings: [{ field: "count" }],
    });
  });
});

describe("operational signals", () => {
  test("a repeat is known by its id, or by its content in any zone", async () => {
    const api = await newProject();
    const first = ticket();
    const repeats = [
      ticket({ id: first.id }),
      { ...first, id: "other", observed_at: "2026-03-01T13:00:00+01:00" },
    ];
    expect((await api.post(SIGNALS, [first, ...repeats])).body).toMatchObject({ accepted: 1, duplicates: 2 });
    expect(await api.all(`${SIGNALS}?kind=operational`)).toEqual([
      { ...first, fingerprint: expect.stringMatching(/^sha256:.{16}$/) },
    ]);
  });

  test("they can be filtered and paged", async () => {
    const api = await newProject();
    await api.post(SIGNALS, [ticket(), ticket(), ticket(), ticket({ severity: "low" })]);
    expect(await api.all(`${SIGNALS}?kind=operational&severity=high&limit=2`)).toHaveLength(3);
  });
});

test("a filter that is mistyped, or of another kind, is refused", async () => {
  const api = await newProject();
  for (const [query, field] of [
    ["steam=a", "steam"],
    ["kind=operational&stream=a", "stream"],
    ["kind=root-cause&format=csv&from=2026-03-01", "from"],
  ])
    expect(await api.get(`/api/v1/signals?${query}`)).toMatchObject({
      status: 400,
      body: { details: [{ field }] },
    });
});

test("a date alone, as an end of a range, is that whole day in UTC", async () => {
  const api = await newProject();
  const times = ["02-28T23:59:59.999999", "03-01T00:00:00", "03-01T23:59:59.999999", "03-02T00:00:00"];
  await api.post(
    "/api/v1/signals",
    times.map((time, value) => observation({ timestamp: `2026-${time}Z`, value })),
  );
  const listed = await api.all("/api/v1/signals?from=2026-03-01&to=2026-03-01");
  expect(listed.map(({ data }) => data.value)).toEqual([2, 1]);
  expect((await api.get("/api/v1/signals?from=2026-02-30")).body.message).toContain('not "2026-02-30"');
});
