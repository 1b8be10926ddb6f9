import { scaleTime } from "d3-scale";
import type { XAxisProps } from "recharts";
import { AXIS } from "./style";

const format = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat("en-US", { hourCycle: "h23", ...options });

const CLOCK = { hour: "2-digit", minute: "2-digit" } as const;
const MILLISECOND = format({ ...CLOCK, second: "2-digit", fractionalSecondDigits: 3 });
const SECOND = format({ ...CLOCK, second: "2-digit" });
const MINUTE = format(CLOCK);
const DAY = format({ month: "short", day: "numeric" });
const YEAR = format({ year: "numeric" });

/** Round moments in the reader's zone. */
export function timeTicks(domain: [number, number]): number[] {
  return scaleTime().domain(domain).ticks(9).map(Number);
}

/** Names the largest unit that begins at the tick, so an axis reads "Mar 3, 06:00, 12:00". */
export function formatTick(time: number): string {
  const date = new Date(time);
  if (date.getMilliseconds() > 0) return MILLISECOND.format(date);
  if (date.getSeconds() > 0) return SECOND.format(date);
  if (date.getMinutes() + date.getHours() > 0) return MINUTE.format(date);
  return date.getMonth() === 0 && date.getDate() === 1 ? YEAR.format(date) : DAY.format(date);
}

export function timeAxis(domain: [number, number]): XAxisProps {
  const ticks = timeTicks(domain);
  return {
    ...AXIS,
    dataKey: "time",
    type: "number",
    domain,
    ticks,
    tickFormatter: formatTick,
    tickMargin: 8,
    minTickGap: 24,
  };
}
