// Every entry of the samples' expected.json but the CSV series, which import.test.ts has.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { startApi } from "../support/server";
import { expectations, hasSharedData, sharedPath } from "../support/shared-data";

const { newProject } = await startApi();

describe.runIf(hasSharedData).each(["/api/v1/signals", "/api/v1/import"])("through %s", (route) => {
  /** Sends the file twice; the second time must add nothing. */
  async function send(file: string) {
    const api = await newProject();
    const bytes = readFileSync(sharedPath(`signals/${file}`));
    const { status, body: report } = await api.post(route, bytes);
    expect([status, report.rejected]).toEqual([200, []]);
    expect((await api.post(route, bytes)).body).toMatchObject({ accepted: 0, duplicates: report.accepted });
    return { api, report, list: (kind: string) => api.all(`/api/v1/signals?kind=${kind}`) };
  }

  test.each(expectations("signals", "upss"))("%s", async (file, expected) => {
    const { api, report, list } = await send(file);
    const events = await list("observation");
    if (expected.warnings_on) {
      const { stream_id, timestamp, value, unit } = expected;
      expect(events).toMatchObject([{ data: { stream_id, timestamp, value, unit } }]);
      expect(report.warnings.map(({ field }) => field)).toEqual(expected.warnings_on);
      return;
    }
    const { rows: count, min, max, mean, first_time: from, last_time: to } = expected;
    const series = await api.get(`/api/v1/streams/${events[0].data.stream_id}/series`);
    expect(series.body).toMatchObject({ count, min, max, from, to, mean: expect.closeTo(mean, 6) });
    expect(new Set(events.map(({ data }) => data.timestamp)).size).toBe(expected.distinct_timestamps);
  });

  test.each(expectations("signals", "signal_spec"))("%s", async (file, expected) => {
    const { accepted, external_id, computed_fingerprint, ...fields } = expected;
    const kind = { remediation: "remediation", rootcause: "root-cause", signal: "operational" }[
      /\/([a-z]+)_/.exec(file)[1]
    ];
    const stored = await (await send(file)).list(kind);
    expect(stored).toMatchObject([fields]);
    if (kind !== "operational") return;
    const other = await newProject();
    await other.post(route, { ...stored[0], fingerprint: undefined });
    expect(await other.all("/api/v1/signals?kind=operational")).toMatchObject([
      { source: { external_id }, fingerprint: computed_fingerprint },
    ]);
  });

  test.each(expectations("signals", "nexart"))("%s", async (file, { count, signals }) => {
    const { api, report, list } = await send(file);
    expect([report.accepted, await list("context")]).toEqual([count, signals]);
    const [{ id }] = await api.all("/api/v1/context-collections");
    expect((await api.get(`/api/v1/context-collections/${id}`)).body).toEqual({ id, signals });
  });

  test.each(expectations("signals", "payloads"))("%s", async (file, { count, signals }) => {
    const stored = await (await send(file)).list("operational");
    expect(stored).toHaveLength(count);
    for (const expected of signals) {
      const signal = stored.find(({ source }) => source.external_id === expected.external_id);
      expect({
        type: signal.type,
        source_name: signal.source.name,
        external_id: signal.source.external_id,
        summary: signal.summary,
        severity: signal.severity,
        status: signal.status,
        source_status: signal.metadata.source_status ?? null,
        observed_at: expected.observed_at && signal.observed_at.replace(/\.\d+/, ""),
        fingerprint: expected.fingerprint && signal.fingerprint,
        entities: signal.entities.map(({ type, name }) => ({ type, name })),
        tags: signal.tags,
      }).toEqual(expected);
      if (expected.observed_at === null)
        expect(Date.parse(signal.observed_at)).toBe(Date.parse(signal.received_at));
    }
  });
});
