// What is shown of an observation marked `pii: true` until an admin reveals it.
import { isObject, type JsonObject } from "../json";

export const MASK = "[masked]";

/** Each keeps its field's type, so that a masked observation is still a valid one. */
const STAND_INS: JsonObject = {
  subject: MASK,
  context_text: MASK,
  entity_references: [{ type: MASK, id: MASK }],
  tags: { [MASK]: MASK },
};

/** Sealed signals are unchecked, so a flag that was written as text counts too. */
const isPersonal = (value: unknown): value is JsonObject =>
  isObject(value) && (value.pii === true || value.pii === "true");

function maskFields(fields: JsonObject, names: string[]): JsonObject {
  const present = names.filter((name) => fields[name] != null);
  return { ...fields, ...Object.fromEntries(present.map((name) => [name, STAND_INS[name]])) };
}

/** Takes an observation, bare or inside its event, whose envelope may repeat the subject. */
export function maskObservation<Value>(value: Value): Value {
  if (isPersonal(value)) return maskFields(value, Object.keys(STAND_INS)) as Value;
  if (!isObject(value) || !isPersonal(value.data)) return value;
  return { ...maskFields(value, ["subject"]), data: maskObservation(value.data) } as Value;
}

/** A context signal may carry an observation as its payload. */
export function maskContextSignal<Signal>(signal: Signal): Signal {
  return isObject(signal) && "payload" in signal
    ? { ...signal, payload: maskObservation(signal.payload) }
    : signal;
}

/** False for signals that were sealed already masked. */
export function holdsPersonalData(signals: unknown[]): boolean {
  return signals.some((signal) => JSON.stringify(maskContextSignal(signal)) !== JSON.stringify(signal));
}
