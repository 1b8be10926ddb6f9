// The sample story: two days of a shop's support assistant, with an outage of the order service.
import { sha256Hex } from "@/lib/formats/hash";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

/** Every time in the story is in epoch milliseconds, and counted back from `end`. */
export interface Timeline {
  start: number;
  end: number;
  deployAt: number;
  outageStart: number;
  outageEnd: number;
}

export function timelineEnding(moment: Date): Timeline {
  const end = Math.floor(moment.getTime() / (5 * MINUTE)) * 5 * MINUTE;
  const outageStart = end - 7 * HOUR;
  return {
    start: end - 48 * HOUR,
    end,
    deployAt: outageStart - 10 * MINUTE,
    outageStart,
    outageEnd: end - 5 * HOUR,
  };
}

/** From 0 to 1, and always the same for one label, so that loading the story twice adds nothing. */
export function chance(label: string): number {
  return parseInt(sha256Hex(label).slice(0, 8), 16) / 2 ** 32;
}

/** How badly the outage is felt: it builds for half an hour, and fades over `recovery` once mended. */
export function strain({ outageStart, outageEnd }: Timeline, time: number, recovery: number): number {
  if (time < outageStart) return 0;
  if (time <= outageEnd) return Math.min(1, (time - outageStart) / (30 * MINUTE));
  return Math.exp(-(time - outageEnd) / recovery);
}

export const iso = (time: number): string => new Date(time).toISOString();
