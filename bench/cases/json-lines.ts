import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { startAttestary } from "../support/attestary";
import type { Case } from "../support/case";
import { alternate, inFlight, perSecond } from "../support/measure";
import { inBatches, streamName, STREAMS, toJsonLines } from "../support/points";
import { countPoints, sendSignals, SIGNAL_TABLES } from "../support/signals";

const CONNECTIONS = 2;

export const jsonLines: Case = async (bench) => {
  const count = bench.scaled(500_000);
  const server = await startAttestary(bench);
  const { sql } = server;
  const batches = [...inBatches(count)];
  const bodies = batches.map(toJsonLines);
  const bytes: number[] = [];

  async function ours(): Promise<number> {
    const project = await server.newProject();
    const rate = await perSecond(count, () =>
      inFlight(CONNECTIONS, bodies, (body) => sendSignals(project, body)),
    );
    assert.equal(await countPoints(project, streamName(0)), Math.ceil(count / STREAMS));
    bytes.push((await server.bytesOnDisk(SIGNAL_TABLES)) / count);
    await server.empty(SIGNAL_TABLES);
    return rate;
  }

  async function floor(): Promise<number> {
    await sql`
      create table bare (stream text, event_id uuid, at timestamptz, value float8, unique (stream, event_id));
      create index on bare (stream, at)`.simple();
    const rate = await perSecond(count, () =>
      inFlight(
        CONNECTIONS,
        batches,
        (points) => sql`
          insert into bare select * from unnest(
            ${points.map(({ stream }) => stream)}::text[], ${points.map(() => randomUUID())}::uuid[],
            ${points.map(({ time }) => new Date(time).toISOString())}::text[]::timestamptz[],
            ${points.map(({ value }) => value)}::float8[])
          on conflict do nothing`,
      ),
    );
    assert.equal((await sql`select count(*)::int from bare`)[0]?.count, count);
    await sql`drop table bare`;
    await sql`checkpoint`;
    return rate;
  }

  const rates = await alternate(bench, { ours, floor });
  return [
    {
      work: `UPSS JSON Lines, ${count.toLocaleString("en")} events in batches of 5,000`,
      unit: "rows/s",
      ours: rates.ours,
      beside: { name: "bare `unnest` insert", samples: rates.floor },
      target: { atLeast: 0.6 },
    },
    { work: "On disk for each event, with its text, indexes and rollups", unit: "bytes", ours: bytes },
  ];
};
