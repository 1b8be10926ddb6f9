import assert from "node:assert/strict";
import { startAttestary } from "../support/attestary";
import { signedInPage } from "../support/browser";
import type { Case } from "../support/case";
import { alternate } from "../support/measure";
import { sendInBatches, traceOf } from "../support/spans";

const SMALL = 1000;

/** Runs in the page, from its start. The mark falls in the frame after the one that draws a row. */
function markFirstRows(): void {
  const look = (): void => {
    const isDrawn = document.querySelector("[role=treeitem]")?.checkVisibility();
    requestAnimationFrame(isDrawn ? () => performance.mark("first rows") : look);
  };
  look();
}

export const waterfall: Case = async (bench) => {
  const large = Math.max(bench.scaled(100_000), SMALL);
  const server = await startAttestary(bench);
  const project = await server.newProject();
  const page = await signedInPage(bench, server, project);
  await page.addInitScript(markFirstRows);

  async function prepare(size: number): Promise<{ open: () => Promise<number>; whole: number[] }> {
    const spans = traceOf(size, Date.now());
    await sendInBatches(project, spans);
    const whole: number[] = [];
    async function open(): Promise<number> {
      await page.goto("about:blank");
      await page.goto(`/projects/${project.slug}/traces/${spans[0]?.traceId}`, { waitUntil: "commit" });
      const drawn = await page.waitForFunction(
        () => performance.getEntriesByName("first rows")[0]?.startTime,
      );
      // The rest must arrive too, or it would slow the next round.
      await page.getByText("These are the earliest of").waitFor({ state: "hidden" });
      whole.push(await page.evaluate(() => performance.now()));
      assert.match(await page.getByRole("treeitem").first().innerText(), /GET \/orders/);
      assert.ok(await page.getByRole("tree").evaluate((tree, rows) => tree.scrollHeight > rows * 20, size));
      return Number(await drawn.jsonValue());
    }
    // Once unmeasured, to load the server's code and fill the browser's cache.
    await open();
    whole.length = 0;
    return { open, whole };
  }

  const [few, many] = [await prepare(SMALL), await prepare(large)];
  const times = await alternate(bench, { few: few.open, many: many.open }, 5);
  const [size, name] = [large.toLocaleString("en"), "a 1,000-span one"];
  return [
    {
      work: `First rows of a ${size}-span waterfall in Chromium`,
      unit: "ms",
      ours: times.many,
      beside: { name, samples: times.few },
      target: { atMost: 3 },
    },
    {
      work: `All ${size} spans in that waterfall`,
      unit: "ms",
      ours: many.whole,
      beside: { name, samples: few.whole },
    },
  ];
};
