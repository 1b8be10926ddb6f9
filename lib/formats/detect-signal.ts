import { isObject, type JsonObject } from "./json";
import { kindOf, refuse, type Parsed } from "./problems";
import type { DocumentKind } from "./signal-spec/documents";
import { detectSource, type SourceName } from "./sources/detect-source";
import { isBatchEvent } from "./upss/batch";

type OwnFormat = "observation" | "batch" | "operational" | "context" | "collection" | DocumentKind;

export type Detected = { signal: JsonObject } & (
  { kind: OwnFormat } | { kind: "mapped"; source: SourceName }
);

function ownFormat(value: JsonObject): OwnFormat | undefined {
  if ("specversion" in value || "data_base64" in value) return isBatchEvent(value) ? "batch" : "observation";
  if ("summary" in value && isObject(value.source)) return "operational";
  if ("root_cause_ids" in value) return "remediation";
  if ("baseline_signal_rate" in value) return "validation";
  if ("priority_score" in value || "recurrence_count" in value) return "root-cause";
  return Array.isArray(value.signals) || Array.isArray(value.add) ? "collection" : undefined;
}

/** Loose enough that a faulty signal gets its own format's errors. */
function likelyFormat(value: JsonObject): OwnFormat | undefined {
  if ("data" in value) return "observation";
  if ("summary" in value || "observed_at" in value || isObject(value.source)) return "operational";
  const isContext = "type" in value && ["source", "step", "actor", "payload"].some((key) => key in value);
  return isContext ? "context" : undefined;
}

/** Tells the formats apart by shape. */
export function detectSignal(signal: unknown): Parsed<Detected> {
  if (!isObject(signal)) return refuse("", `A signal must be an object, but this is ${kindOf(signal)}.`);
  const own = ownFormat(signal);
  if (own) return { ok: true, value: { kind: own, signal } };
  if ("schema_version" in signal || "stream_id" in signal) {
    return refuse(
      "specversion",
      "is required: send an observation as the data of a CloudEvent that has id, source, type and specversion",
    );
  }
  const source = detectSource(signal);
  if (source) return { ok: true, value: { kind: "mapped", source, signal } };
  const kind = likelyFormat(signal);
  if (kind) return { ok: true, value: { kind, signal } };
  return refuse(
    "",
    "This is not a UPSS event (specversion, data), a signal-spec signal (summary, source) or a context signal (type, source).",
  );
}
