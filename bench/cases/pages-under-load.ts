import assert from "node:assert/strict";
import { startAttestary } from "../support/attestary";
import { signedInClient } from "../support/browser";
import type { Case } from "../support/case";
import { alternate, inFlight, milliseconds, percentile } from "../support/measure";
import { BATCH, inBatches, pointAt, streamName, toJsonLines } from "../support/points";
import { sendSignals } from "../support/signals";

const PAGES = [
  "",
  "/signals",
  "/streams",
  `/streams/${encodeURIComponent(streamName(0))}`,
  "/traces",
  "/records",
];

export const pagesUnderLoad: Case = async (bench) => {
  const server = await startAttestary(bench);
  const project = await server.newProject();
  const browser = await signedInClient(bench, server, project);
  let sent = 0;

  function nextBodies(count: number): Buffer[] {
    const bodies = Array.from(
      inBatches(count, BATCH, (index) => pointAt(sent + index)),
      toJsonLines,
    );
    sent += count;
    return bodies;
  }
  const send = (bodies: Buffer[]): Promise<void> => inFlight(2, bodies, (body) => sendSignals(project, body));

  /** Loads one page after another, all of them each time, for as long as `goesOn` says. */
  async function slowPage(goesOn: (loaded: number) => boolean): Promise<number> {
    const times: number[] = [];
    do {
      for (const page of PAGES) {
        const load = async (): Promise<void> =>
          assert.doesNotMatch(
            await browser.get(`/projects/${project.slug}${page}`),
            /\\"digest\\":\\"(?!\$)/,
            `${page} failed`,
          );
        times.push(await milliseconds(load));
      }
    } while (goesOn(times.length));
    return percentile(times, 0.95);
  }

  const idle = (): Promise<number> => slowPage((loaded) => loaded < bench.scaled(60));

  async function busy(): Promise<number> {
    let isSending = true;
    const sending = send(nextBodies(bench.scaled(400_000))).finally(() => (isSending = false));
    const [time] = await Promise.all([slowPage(() => isSending), sending]);
    return time;
  }

  await send(nextBodies(bench.scaled(100_000)));
  await idle();
  const times = await alternate(bench, { idle, busy });
  return [
    {
      work: "Pages' 95th percentile, while two connections send JSON Lines without a pause",
      unit: "ms",
      ours: times.busy,
      beside: { name: "idle", samples: times.idle },
    },
  ];
};
