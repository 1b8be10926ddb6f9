import { foldForSearch, toStorable } from "@/lib/formats/text";
import type { Point } from "@/lib/formats/upss/observation";

const MOST_SEARCHED = 1000;

/** The subject is the first line, which is what its index reads. Personal data is never searched. */
function textOf({ pii, subject = "", context_text = "", entity_references }: Point["data"]): string {
  if (pii || !(subject || context_text || entity_references?.length)) return "";
  return `${subject}\n${context_text}\n${entity_references?.map(({ id }) => id).join(" ") ?? ""}`;
}

/**
 * Gives the text by which search finds an observation. Of those in one write that have the same stream and
 * text, only the latest gets it, so that a million readings of one sensor cost the indexes a few entries.
 */
export function searchTexts(points: Point[]): Map<Point, string> {
  const latest = new Map<string, Point>();
  for (const point of points) {
    const text = textOf(point.data);
    if (text === "") continue;
    const key = `${point.data.stream_id}\0${text}`;
    if (point.time >= (latest.get(key) ?? point).time) latest.set(key, point);
  }
  return new Map(
    [...latest.values()].map((point) => [
      point,
      toStorable(foldForSearch(textOf(point.data).slice(0, 2 * MOST_SEARCHED)), MOST_SEARCHED),
    ]),
  );
}
