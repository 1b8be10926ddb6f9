import assert from "node:assert/strict";
import { join } from "node:path";
import { startAttestary } from "../support/attestary";
import type { Case } from "../support/case";
import { alternate, inFlight, perSecond } from "../support/measure";
import { writeParquet } from "../support/parquet";
import { startInflux } from "../support/peers";
import { inBatches, streamName, STREAMS, toLineProtocol } from "../support/points";
import { countPoints, importFile, SIGNAL_TABLES } from "../support/signals";

export const parquet: Case = async (bench) => {
  const count = bench.scaled(5_000_000);
  const file = join(bench.folder(), "batch.parquet");
  await writeParquet(file, count);
  const lines = Array.from(inBatches(count), toLineProtocol);
  const [server, influx] = [await startAttestary(bench), await startInflux(bench)];
  const ask = (query: string): Promise<string> =>
    influx.post(`/query?db=bench&q=${encodeURIComponent(query)}`, "");
  const bytes: number[] = [];

  async function ours(): Promise<number> {
    const project = await server.newProject();
    const rate = await perSecond(count, async () => assert.equal(await importFile(project, file), count));
    assert.equal(await countPoints(project, streamName(0)), Math.ceil(count / STREAMS));
    bytes.push((await server.bytesOnDisk(SIGNAL_TABLES)) / count);
    await server.empty(SIGNAL_TABLES);
    return rate;
  }

  async function peer(): Promise<number> {
    await ask("create database bench");
    const rate = await perSecond(count, () =>
      inFlight(2, lines, (body) => influx.post("/write?db=bench", body, "text/plain")),
    );
    assert.match(await ask("select count(value) from point"), new RegExp(`,${count}]`));
    await ask("drop database bench");
    return rate;
  }

  const rates = await alternate(bench, { ours, peer });
  return [
    {
      work: `UPSS Parquet batch, ${count.toLocaleString("en")} rows`,
      unit: "rows/s",
      ours: rates.ours,
      beside: { name: influx.name, samples: rates.peer },
      target: { atLeast: 1 },
    },
    { work: "On disk for each row of a batch, with its index and rollups", unit: "bytes", ours: bytes },
  ];
};
