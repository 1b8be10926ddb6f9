import assert from "node:assert/strict";
import { KeyDocument } from "@/lib/formats/cer/key-document";
import { parseCheckpoint } from "@/lib/formats/log/checkpoint";
import { hasPassed } from "@/lib/formats/verification/result";
import { verifyRecord } from "@/lib/formats/verification/verify";
import { startAttestary, type Project } from "../support/attestary";
import type { Case } from "../support/case";
import { alternate, inFlight, perSecond } from "../support/measure";
import { recordText } from "../support/records";

const CONNECTIONS = 32;

/** The log holds them all, and the last one verifies with its proof under the server's key. */
async function checkLogged(project: Project, texts: string[]): Promise<void> {
  const { checkpoint } = JSON.parse(await project.get("/api/v1/log")) as { checkpoint: string };
  const head = parseCheckpoint(checkpoint);
  assert.ok(head.ok && head.value.size >= texts.length);
  const { certificateHash } = JSON.parse(texts.at(-1) ?? "") as { certificateHash: string };
  const trusted = [KeyDocument.parse(JSON.parse(await project.get("/.well-known/attestary.json")))];
  const { verdict, checks } = verifyRecord(await project.get(`/api/v1/records/${certificateHash}`), {
    trusted,
  });
  assert.equal(verdict, "verified");
  assert.ok(hasPassed(checks, "logInclusion"));
}

export const attest: Case = async (bench) => {
  const count = bench.scaled(10_000);
  const texts = Array.from({ length: count }, (_, number) => recordText(number, 2048));
  const server = await startAttestary(bench);
  const { sql } = server;

  async function ours(): Promise<number> {
    const project = await server.newProject();
    await sql`checkpoint`;
    const rate = await perSecond(count, () =>
      inFlight(CONNECTIONS, texts, (text) => project.post("/api/attest", text)),
    );
    await checkLogged(project, texts);
    await sql`truncate records cascade`;
    return rate;
  }

  async function floor(): Promise<number> {
    await sql`create table bare (id bigint generated always as identity primary key, body text not null)`;
    await sql`checkpoint`;
    const rate = await perSecond(count, () =>
      inFlight(CONNECTIONS, texts, (text) => sql`insert into bare (body) values (${text})`),
    );
    await sql`drop table bare`;
    return rate;
  }

  const rates = await alternate(bench, { ours, floor });
  return [
    {
      work: `\`/api/attest\`, ${count.toLocaleString("en")} records of 2 KB on ${CONNECTIONS} connections`,
      unit: "records/s",
      ours: rates.ours,
      beside: { name: "one bare insert per commit", samples: rates.floor },
      target: { atLeast: 0.5 },
    },
  ];
};
