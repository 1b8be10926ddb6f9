import assert from "node:assert/strict";
import { startAttestary } from "../support/attestary";
import { signedInClient } from "../support/browser";
import type { Bench, Case, Row } from "../support/case";
import { fillProject } from "../support/fill-project";
import { alternate, milliseconds } from "../support/measure";

/** A name, a path below the project's unless it is the API's, and text that shows the data was read. */
const VIEWS = [
  ["The overview", "", "oneIn"],
  ["The list of observations", "/signals", "sensor-"],
  ["The inbox", "/signals?kind=operational", "The invoice of order"],
  ["The list of context signals", "/signals?kind=context", "deploy"],
  ["The list of streams", "/streams", "sensor-"],
  ["The list of root causes", "/root-causes", "Tax rule"],
  ["The list of traces", "/traces", "GET /orders"],
  ["The list of records", "/records", "model-"],
  ["The log's page", "/records/log", "/log/"],
  ["The audit trail", "/settings/audit", "share.create"],
  ["The list of public links", "/settings/links", "GET /orders"],
  ["Search for a common word", "/api/v1/search?q=order", '"kind":"record"'],
  ["Search that finds nothing", "/api/v1/search?q=zeppelin", '"items":[]'],
] as const;

const WARM_UPS = 3;

/** A server and a database of its own, so that its tables are that size too. */
async function prepare(
  bench: Bench,
  times: number,
): Promise<(path: string, text: string) => Promise<number>> {
  const server = await startAttestary(bench);
  const project = await server.newProject();
  await fillProject(project, (amount) => times * bench.scaled(amount));
  // What Postgres would do by itself within a minute or two, in the middle of the timing.
  await server.sql`vacuum analyze`;
  const member = await signedInClient(bench, server, project);
  return (path, text) =>
    milliseconds(async () => {
      const answer = path.startsWith("/api/")
        ? project.get(path)
        : member.get(`/projects/${project.slug}${path}`);
      assert.ok((await answer).includes(text), `${path} does not show ${text}`);
    });
}

export const lists: Case = async (bench) => {
  const [atUsual, atTenfold] = [await prepare(bench, 1), await prepare(bench, 10)];
  const rows: Row[] = [];
  for (const [name, path, text] of VIEWS) {
    const sides = { usual: () => atUsual(path, text), tenfold: () => atTenfold(path, text) };
    await alternate({ ...bench, rounds: WARM_UPS }, sides);
    const times = await alternate(bench, sides, 11);
    rows.push({
      work: `${name} at ten times the data`,
      unit: "ms",
      ours: times.tenfold,
      beside: { name: "the usual size", samples: times.usual },
      target: { atMost: 1.5 },
    });
  }
  return rows;
};
