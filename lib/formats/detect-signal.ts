import { isObject, type JsonObject } from "./json";
import { kindOf, refuse, type Parsed } from "./problems";

export type SignalKind = "observation" | "operational";

/** Tells the formats apart by shape, loosely enough that a faulty signal gets its own format's errors. */
export function detectSignal(value: unknown): Parsed<{ kind: SignalKind; signal: JsonObject }> {
  if (!isObject(value)) return refuse("", `A signal must be an object, but this is ${kindOf(value)}.`);
  if ("specversion" in value || "data" in value || "data_base64" in value) {
    return { ok: true, value: { kind: "observation", signal: value } };
  }
  if ("schema_version" in value || "stream_id" in value) {
    return refuse(
      "specversion",
      "is required: send an observation as the data of a CloudEvent that has id, source, type and specversion",
    );
  }
  if ("summary" in value || "observed_at" in value || isObject(value.source)) {
    return { ok: true, value: { kind: "operational", signal: value } };
  }
  if (Array.isArray(value.signals) || (typeof value.type === "string" && typeof value.source === "string")) {
    return refuse(
      "",
      "Context signals are not stored alone: send them with the execution that they belong to.",
    );
  }
  return refuse(
    "",
    "This is neither a UPSS event (specversion, data) nor a signal-spec signal (summary, source).",
  );
}
