// What is derived from a record for lists and access. The stored text stays the only evidence.
import type { records } from "@/db/schema";
import { signalsOf, snapshotOf } from "@/lib/formats/cer/bundle";
import { linkOf } from "@/lib/formats/cer/run";
import { readConversation } from "@/lib/formats/conversation";
import { digestKey } from "@/lib/formats/hash";
import { isObject, type JsonObject } from "@/lib/formats/json";
import { toStorable } from "@/lib/formats/text";
import { SpanId, TraceId } from "@/lib/formats/traces/ids";
import { holdsPersonalData } from "@/lib/formats/upss/mask";
import { Classification, isMoreSensitive } from "@/lib/formats/upss/observation";

type RecordRow = typeof records.$inferSelect;
export type DerivedColumns = Omit<
  RecordRow,
  "projectId" | "attestedAt" | "bundleText" | "attestationText" | "nonce"
>;

const NAME_LENGTH = 200;
const SEARCHED_LENGTH = 2000;

/** A name as it is stored for filtering, so that a filter can be given the whole of it. */
export const storedName = (name: string): string => toStorable(name, NAME_LENGTH);

/** A hex id is padded and in lower case, as traces are stored; another tracer's id stays as it is. */
export const storedTraceId = (id: string): string => TraceId.safeParse(id).data ?? storedName(id);

/** Of a chat, what was said, by anyone or by one role; of anything else, the whole of it. */
function textsOf(value: unknown, role?: string): string[] {
  const said = readConversation(value)
    ?.filter((message) => (role ?? message.role) === message.role)
    .flatMap(({ parts }) => parts.flatMap((part) => (part.type === "text" ? [part.text] : [])));
  if (said?.length) return said;
  return [typeof value === "string" ? value : (JSON.stringify(value) ?? "")];
}

/** An observation is known by its payload, whether it is sealed bare or inside its event. */
export function classificationOf(signals: unknown[]): Classification {
  return signals
    .flatMap((signal) =>
      isObject(signal) && isObject(signal.payload) ? [signal.payload, signal.payload.data] : [],
    )
    .flatMap((payload) =>
      isObject(payload) && "stream_id" in payload && typeof payload.classification === "string"
        ? [payload.classification]
        : [],
    )
    .flatMap((level) => Classification.safeParse(level.toUpperCase()).data ?? [])
    .reduce<Classification>(
      (highest, level) => (isMoreSensitive(level, highest) ? level : highest),
      "PUBLIC",
    );
}

/** A governed record has no snapshot, and is listed under its hash and its type. */
export function deriveColumns({ whole, hashed }: { whole: JsonObject; hashed: JsonObject }): DerivedColumns {
  const snapshot = snapshotOf(hashed);
  const certificateHash = String(whole.certificateHash);
  const text = (name: string): string | undefined =>
    typeof snapshot[name] === "string" ? snapshot[name] : undefined;
  const [executionId = certificateHash, traceId, runId] = ["executionId", "traceId", "runId"].map(text);
  const { stepIndex, prevStepHash } = linkOf(hashed);
  const names = [certificateHash, executionId, traceId, runId, ...["provider", "model", "appId"].map(text)];
  const content = [snapshot.input, snapshot.output, snapshot.prompt].map((value) => textsOf(value).join(" "));

  return {
    certificateHash,
    executionKey: digestKey(executionId),
    // Signals outside the hash are no evidence, but whoever opens the record still gets them.
    classification: classificationOf(signalsOf(whole)),
    hasPersonalData: holdsPersonalData(signalsOf(whole)),
    executionId: storedName(executionId),
    provider: storedName(text("provider") ?? ""),
    model: storedName(text("model") ?? String(hashed.bundleType)),
    inputPreview: toStorable(textsOf(snapshot.input, "user").at(-1) ?? "", 160),
    searchText: [...names, ...content]
      .map((part) => toStorable(part ?? "", SEARCHED_LENGTH))
      .join("\n")
      .toLowerCase(),
    signalCount: signalsOf(hashed).length,
    traceId: traceId ? storedTraceId(traceId) : null,
    spanId: SpanId.safeParse(snapshot.spanId).data ?? null,
    runId: runId ? storedName(runId) : null,
    stepIndex:
      stepIndex !== null && Number.isInteger(stepIndex) && Math.abs(stepIndex) < 2 ** 31 ? stepIndex : null,
    prevStepHash: prevStepHash && storedName(prevStepHash),
  };
}
