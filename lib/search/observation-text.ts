import { foldForSearch, toStorable } from "@/lib/formats/text";
import type { Observation } from "@/lib/formats/upss/observation";

const MOST_SEARCHED = 1000;

/** The subject is the first line, which is what its index reads. Personal data is never searched. */
function textOf({ pii, subject = "", context_text = "", entity_references }: Observation): string {
  if (pii || !(subject || context_text || entity_references?.length)) return "";
  return `${subject}\n${context_text}\n${entity_references?.map(({ id }) => id).join(" ") ?? ""}`;
}

/**
 * Gives the text by which search finds an observation. Of those in one write that have the same stream and
 * text, only the latest gets it, so that a million readings of one sensor cost the indexes a few entries.
 */
export function searchTexts(observations: Observation[]): Map<Observation, string> {
  const latest = new Map<string, Observation>();
  for (const observation of observations) {
    const text = textOf(observation);
    if (text === "") continue;
    const key = `${observation.stream_id}\0${text}`;
    if (observation.timestamp >= (latest.get(key)?.timestamp ?? "")) latest.set(key, observation);
  }
  return new Map(
    [...latest.values()].map((observation) => [
      observation,
      toStorable(foldForSearch(textOf(observation).slice(0, 2 * MOST_SEARCHED)), MOST_SEARCHED),
    ]),
  );
}
