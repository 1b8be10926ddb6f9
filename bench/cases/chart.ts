import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Series } from "@/lib/streams/schemas";
import { startAttestary } from "../support/attestary";
import type { Case, Row } from "../support/case";
import { alternate, inFlight, milliseconds } from "../support/measure";
import { writeParquet } from "../support/parquet";
import { startVictoriaMetrics, type Peer } from "../support/peers";
import {
  BATCH,
  inBatches,
  START,
  streamName,
  STREAMS,
  toLineProtocol,
  valueAt,
  type Point,
} from "../support/points";
import { importFile, seriesPath } from "../support/signals";

const CHARTED = streamName(STREAMS);
const BUCKETS = 1000;
/** Every tenth row belongs to one of the other streams. */
const OWN_IN_TEN = 9;
/** Shares of the stream that are charted. */
const SHARES = { "all of": 1, "a fifth of": 0.2, "a hundredth of": 0.01 };

/** The charted stream reports once a second. */
function interleaved(index: number): Point {
  const [turn, place] = [Math.floor(index / 10), index % 10];
  const stream = place === OWN_IN_TEN ? streamName(turn % STREAMS) : CHARTED;
  return { stream, time: START + (turn * OWN_IN_TEN + place) * 1000, value: valueAt(index) };
}

type Matrix = { data: { result: { values: [number, string][] }[] } };

async function askPeer(peer: Peer, query: string, from: number, to: number, step: number): Promise<Matrix> {
  const parameters = new URLSearchParams({ query, start: `${from}`, end: `${to}`, step: `${step}` });
  return JSON.parse(await peer.get(`/api/v1/query_range?${parameters}`)) as Matrix;
}

export const chart: Case = async (bench) => {
  const rows = Math.ceil(bench.scaled(5_000_000) / OWN_IN_TEN) * 10;
  const seconds = (rows / 10) * OWN_IN_TEN;
  const selector = `point_value{stream="${CHARTED}"}`;
  const [server, peer] = [await startAttestary(bench), await startVictoriaMetrics(bench)];
  const project = await server.newProject();

  const file = join(bench.folder(), "batch.parquet");
  await writeParquet(file, rows, interleaved);
  await Promise.all([
    importFile(project, file),
    inFlight(1, inBatches(rows, BATCH, interleaved), (points) =>
      peer.post("/write", toLineProtocol(points), "text/plain"),
    ),
  ]);
  // Each side is measured at rest, with its housekeeping done.
  await server.sql`vacuum analyze observations, rollups`;
  await server.sql`checkpoint`;
  const last = START / 1000 + seconds;
  for (let attempt = 1; ; attempt++) {
    await peer.post("/internal/force_flush", "");
    const { data } = await askPeer(peer, `count_over_time(${selector}[${seconds + 60}s])`, last, last, 1);
    if (Number(data.result[0]?.values[0]?.[1]) === seconds) break;
    assert.ok(attempt < 60, `${peer.name} lacks some of the points.`);
    await sleep(500);
  }

  const results: Row[] = [];
  for (const [name, share] of Object.entries(SHARES)) {
    // Each round has a range of its own, whose ends fall on no round time.
    const length = Math.floor(seconds * share * 0.999);
    const startOf = (round: number): number =>
      START / 1000 + Math.floor((seconds - length - 1) * (((round + 1) * 0.618) % 1));
    const iso = (second: number): string => new Date(second * 1000).toISOString();

    const ours = (round: number): Promise<number> =>
      milliseconds(async () => {
        const range = `from=${iso(startOf(round))}&to=${iso(startOf(round) + length)}&buckets=${BUCKETS}`;
        const series = JSON.parse(await project.get(`${seriesPath(CHARTED)}?${range}`)) as Series;
        assert.equal(series.count, length + 1);
      });
    const theirs = (round: number): Promise<number> =>
      milliseconds(async () => {
        const [from, step] = [startOf(round), Math.ceil(length / BUCKETS)];
        const { data } = await askPeer(peer, `rollup(${selector}[${step}s])`, from, from + length, step);
        assert.equal(data.result.length, 3, "the least, the greatest and the mean");
      });

    await alternate({ ...bench, rounds: 5 }, { ours, theirs });
    const times = await alternate(bench, { ours, theirs }, 21);
    results.push({
      work: `Chart of up to 1,000 buckets, ${name} ${(Math.round(seconds / 10) * 10).toLocaleString("en")} points`,
      unit: "ms",
      ours: times.ours,
      beside: { name: peer.name, samples: times.theirs },
      inverted: true,
      target: { atLeast: 5 },
    });
  }
  return results;
};
