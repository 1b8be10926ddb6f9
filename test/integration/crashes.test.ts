import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { runCommand } from "../../scripts/support/server.js";
import { observation, otlp, sealed, span, STREAM } from "../support/builders";
import { keyClient } from "../support/client";
import { folder, newKey, started } from "../support/processes";

const KILLS = Number(process.env.KILLS ?? 4);

test(
  "after kill -9 of the server and of Postgres during mixed intake, all that was acknowledged is there",
  { timeout: KILLS * 60_000 },
  async () => {
    const dataDir = folder();
    let server = await started(dataDir);
    const key = await newKey(dataDir);
    const acknowledged = { signals: [], traces: [], records: [] };
    const statuses = new Set();
    let [count, isWriting] = [0, true];

    const next = {
      signals() {
        const events = Array.from({ length: 20 }, () =>
          observation({ value: ++count, timestamp: new Date(1.77e12 + count * 7000).toISOString() }),
        );
        return ["/api/v1/signals", events, events.map(({ id }) => id)];
      },
      traces() {
        const traceId = crypto.randomUUID().replaceAll("-", "");
        return ["/v1/traces", otlp([1, 2, 3].map((id) => span(id, { traceId }))), [traceId]];
      },
      records() {
        const record = sealed();
        return ["/api/attest", record, [record.certificateHash]];
      },
    };
    const writers = [...Object.keys(next), ...Object.keys(next)].map(async (kind) => {
      while (isWriting) {
        const [path, body, ids] = next[kind]();
        const { status } = await keyClient(server.url, key)
          .post(path, body)
          .catch(() => ({ status: "no answer" }));
        statuses.add(status);
        if (status === 200) acknowledged[kind].push(...ids);
        await sleep(status === 200 ? 10 : 100);
      }
    });
    const untilAllKindsFlow = async () => {
      const before = Object.values(acknowledged).map(({ length }) => length);
      await expect
        .poll(() => Object.values(acknowledged).every(({ length }, kind) => length > before[kind] + 2), {
          timeout: 90_000,
        })
        .toBe(true);
    };

    try {
      for (let round = 0; round < KILLS; round++) {
        await untilAllKindsFlow();
        if (round % 2 === 0) {
          process.kill(
            parseInt(readFileSync(join(dataDir, "postgres/data/postmaster.pid"), "utf8")),
            "SIGKILL",
          );
          // Nobody restarts it: the server must.
          await expect.poll(() => statuses.delete(503), { timeout: 90_000 }).toBe(true);
        } else {
          await server.stop("SIGKILL");
          server = await started(dataDir);
        }
      }
      await untilAllKindsFlow();
    } finally {
      isWriting = false;
      await Promise.all(writers);
    }

    const api = keyClient(server.url, key);
    const [signals, traces, records] = await Promise.all(
      ["signals?kind=observation&", "traces?", "records?"].map((list) => api.all(`/api/v1/${list}limit=500`)),
    );
    const missing = (ids, stored) =>
      ids.filter(
        (
          (set) => (id) =>
            !set.has(id)
        )(new Set(stored)),
      );
    expect({
      signals: missing(
        acknowledged.signals,
        signals.map(({ id }) => id),
      ),
      traces: missing(
        acknowledged.traces,
        traces.map(({ traceId }) => traceId),
      ),
      records: missing(
        acknowledged.records,
        records.map(({ certificateHash }) => certificateHash),
      ),
      partialTraces: traces.filter(({ spanCount }) => spanCount !== 3),
      otherAnswers: [...statuses].filter((status) => ![200, 503, "no answer"].includes(status)),
    }).toEqual({ signals: [], traces: [], records: [], partialTraces: [], otherAnswers: [] });

    const values = signals.map(({ data }) => data.value).sort((a, b) => a - b);
    expect((await api.get(`/api/v1/streams/${STREAM}/series?buckets=1`)).body).toMatchObject({
      count: values.length,
      min: values[0],
      max: values.at(-1),
      mean: expect.closeTo(values.reduce((sum, value) => sum + value) / values.length, 6),
    });
    expect(await runCommand(["audit", "--data-dir", dataDir])).toMatchObject({ status: 0 });
  },
);
