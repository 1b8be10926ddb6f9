import type { KeyDocument } from "../cer/key-document";
import type { EnvelopePolicy } from "../envelope/verify";
import type { Ambiguities } from "../json-ambiguities";
import { quote } from "../problems";
import { checkNamed, type Check } from "./result";

/** What each kind's examination is given besides the parsed value. */
export interface Reading {
  trusted: readonly KeyDocument[];
  ambiguities: Ambiguities;
  envelopePolicy?: EnvelopePolicy | undefined;
}

const unambiguous = checkNamed("text", "Unambiguous text");

export function checkReading({ ambiguities }: Reading, contradictions: string[] = []): Check {
  const { duplicateKeys } = ambiguities;
  const twice =
    duplicateKeys.length > 0 ? [`The text has ${duplicateKeys.map(quote).join(", ")} twice.`] : [];
  const faults = [...twice, ...contradictions];
  return faults.length === 0
    ? unambiguous.pass("No member is written twice, and nothing contradicts the rest.")
    : unambiguous.fail(`${faults.join(" ")} A reader and a verifier could see different values.`);
}

export function readingWarnings({ ambiguities }: Reading): string[] {
  return ambiguities.roundedNumbers.map(
    (path) =>
      `The number at ${quote(path)} has more digits than are hashed; its last digits are unprotected.`,
  );
}
