// What one write adds to the rollups. Each point is visited once: wider totals are made from narrower.
import type { Point } from "@/lib/formats/upss/observation";
import { inSeconds, ROLLUP_WIDTHS } from "./buckets";
import { DecimalSum } from "./decimal-sum";

export class Totals {
  count = 0;
  missing = 0;
  suspect = 0;
  estimated = 0;
  /** Each is infinite until there is one. */
  min = Infinity;
  max = -Infinity;
  uncertainty = -Infinity;
  readonly sum = new DecimalSum();

  constructor(
    readonly seriesId: number,
    readonly widthSeconds: number,
    readonly startSeconds: number,
  ) {}

  add({ value, quality, uncertainty }: Point["data"]): void {
    if (quality === "SUSPECT") this.suspect++;
    if (quality === "ESTIMATED") this.estimated++;
    if (uncertainty !== undefined) this.uncertainty = Math.max(this.uncertainty, uncertainty);
    if (value === null) return void this.missing++;
    this.count++;
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
    this.sum.add(value);
  }

  merge(other: Totals): void {
    this.count += other.count;
    this.missing += other.missing;
    this.suspect += other.suspect;
    this.estimated += other.estimated;
    this.min = Math.min(this.min, other.min);
    this.max = Math.max(this.max, other.max);
    this.uncertainty = Math.max(this.uncertainty, other.uncertainty);
    this.sum.merge(other.sum);
  }
}

/** The totals of every width for the points of one series. */
export function totalsOf(seriesId: number, points: readonly Point[]): Totals[] {
  const levels: Totals[][] = [];
  for (const width of ROLLUP_WIDTHS.map(inSeconds).toReversed()) {
    const level = new Map<number, Totals>();
    const at = (seconds: number): Totals => {
      const slot = Math.floor(seconds / width);
      let totals = level.get(slot);
      if (!totals) level.set(slot, (totals = new Totals(seriesId, width, slot * width)));
      return totals;
    };
    const narrower = levels.at(-1);
    if (narrower) for (const totals of narrower) at(totals.startSeconds).merge(totals);
    else {
      // Division rounds towards zero, which before 1970 is up.
      for (const { time, data } of points)
        at(Number((time < 0n ? time - 999_999n : time) / 1_000_000n)).add(data);
    }
    levels.push([...level.values()]);
  }
  return levels.flat();
}
