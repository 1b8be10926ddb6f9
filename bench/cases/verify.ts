import assert from "node:assert/strict";
import * as upstream from "@nexart/ai-execution";
import { verifyCer } from "@/lib/formats/cer/plain-check";
import type { Case, Row } from "../support/case";
import { alternate, perSecond } from "../support/measure";
import { recordText } from "../support/records";

type Bundle = Parameters<typeof upstream.verifyCer>[0];

/** Kilobytes, and the calls in a round. */
const SIZES = [
  [2, 20_000],
  [200, 300],
] as const;

export const verify: Case = async (bench) => {
  const rows: Row[] = [];
  for (const [kilobytes, calls] of SIZES) {
    const bundle = JSON.parse(recordText(0, kilobytes * 1024)) as Bundle;
    const edited = { ...bundle, createdAt: new Date(0).toISOString() };
    const count = bench.scaled(calls);
    const rateOf = (check: (bundle: Bundle) => { ok: boolean }) => (): Promise<number> => {
      assert.equal(check(edited).ok, false);
      return perSecond(count, () => {
        for (let call = 0; call < count; call++) assert.ok(check(bundle).ok);
      });
    };
    const rates = await alternate(bench, { ours: rateOf(verifyCer), theirs: rateOf(upstream.verifyCer) }, 5);
    rows.push({
      work: `\`verifyCer\` in Node, ${kilobytes} KB`,
      unit: "records/s",
      ours: rates.ours,
      beside: { name: "`@nexart/ai-execution` 0.1.0", samples: rates.theirs },
      target: { atLeast: 1 },
    });
  }
  return rows;
};
