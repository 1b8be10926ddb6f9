import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { startAttestary } from "../support/attestary";
import { runCase, type Case } from "../support/case";
import { alternate } from "../support/measure";
import { inBatches, pointAt, toJsonLines } from "../support/points";
import { sendSignals } from "../support/signals";

const MB = 1_000_000;

/** The most that the process has had resident since it started, as Linux counts it. */
function peakMegabytes(pid: number): number {
  return (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) * 1024) / MB;
}

function* fileOf(events: number): Generator<Buffer> {
  for (const points of inBatches(events)) yield toJsonLines(points);
}

export const importMemory: Case = async (bench) => {
  const [small, large] = [bench.scaled(100), bench.scaled(1000)];

  // A new server for each import, so that no peak is inherited.
  const peakFor = (megabytes: number) => (): Promise<number> =>
    runCase(async (own) => {
      const server = await startAttestary(own);
      const events = Math.ceil((megabytes * MB) / toJsonLines([pointAt(0)]).length);
      const file = Readable.from(fileOf(events), { objectMode: false });
      assert.equal(await sendSignals(await server.newProject(), file, "/api/v1/import"), events);
      return peakMegabytes(server.pid);
    }, bench);

  const peaks = await alternate(bench, { small: peakFor(small), large: peakFor(large) }, 1);
  return [
    {
      work: `Peak server memory, importing ${large.toLocaleString("en")} MB of JSON Lines`,
      unit: "MB",
      ours: peaks.large,
      beside: { name: `${small} MB`, samples: peaks.small },
      target: { atMost: 1.5, under: 600 },
    },
  ];
};
