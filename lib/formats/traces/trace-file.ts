// Tells trace formats apart by their shape, and reads a file of any of them.
import { isObject, type JsonObject } from "../json";
import { readJsonItems, withoutWrapperLines } from "../json-items";
import { kindOf, quote, refuse, type Parsed } from "../problems";
import type { SentPiece } from "./conversion";
import { readEreoMessage, readEreoTrace, type Receipt } from "./ereo";
import { readExecutionRecord } from "./execution-guards";
import { readJaegerTrace } from "./jaeger";
import { quoteLongIntegers, readOtlpRequest, type SentSpan } from "./otlp-request";
import { Patience } from "./patience";
import { readZipkinSpan } from "./zipkin";

export type TraceItem = Parsed<SentSpan | SentPiece>;

const FORMATS = "OTLP, Tempo, Jaeger, Zipkin v2, Ereo or execution-tracer";

/** Tempo, and OTLP before 1.0, use other names for the same members. */
function readOtlp(groups: unknown): TraceItem[] {
  const renamed = (scopeGroup: unknown): unknown =>
    isObject(scopeGroup) ? { scope: scopeGroup.instrumentationLibrary, ...scopeGroup } : scopeGroup;
  const resourceSpans = !Array.isArray(groups)
    ? groups
    : groups.map((group: unknown) => {
        if (!isObject(group)) return group;
        const scopeSpans = group.scopeSpans ?? group.instrumentationLibrarySpans;
        return { ...group, scopeSpans: Array.isArray(scopeSpans) ? scopeSpans.map(renamed) : scopeSpans };
      });
  const request = readOtlpRequest({ resourceSpans });
  return request.ok ? request.value : [request];
}

function readObject(value: JsonObject, receipt: Receipt): TraceItem[] {
  if ("resourceSpans" in value || "batches" in value) return readOtlp(value.resourceSpans ?? value.batches);
  if ("traceID" in value) return readJaegerTrace(value);
  if ("rootSpanId" in value) return readEreoTrace(value, receipt);
  if (value.type === "env" || value.type === "step") return [readExecutionRecord(value)];
  const message = readEreoMessage(value, receipt);
  if (message) return message;
  if ("binaryAnnotations" in value)
    return [refuse("binaryAnnotations", "is Zipkin v1; export the trace as v2")];
  if ("layer" in value && "startTime" in value)
    return readEreoMessage({ type: "span:end", span: value }, receipt) ?? [];
  if ("traceId" in value && !("spanId" in value)) return [readZipkinSpan(value)];
  const [failure] = Array.isArray(value.errors) && !value.data ? value.errors : [];
  if (isObject(failure)) return [refuse("", `This is Jaeger's error ${quote(failure.msg)}, not a trace.`)];
  const wrapped = value.data ?? value.traces ?? value.trace ?? value.result;
  if (typeof wrapped === "object") return readValue(wrapped, receipt, new Patience());
  return [refuse("", `This is not ${FORMATS}: its members are ${quote(Object.keys(value))}.`)];
}

function readValue(value: unknown, receipt: Receipt, patience: Patience): TraceItem[] {
  if (Array.isArray(value)) return value.flatMap((element) => readValue(element, receipt, patience));
  return patience.many(() =>
    isObject(value) ? readObject(value, receipt) : [refuse("", `This is ${kindOf(value)}, not ${FORMATS}.`)],
  );
}

/** Takes one JSON value, a list, or JSON Lines. Formats may be mixed, and a fault spoils only its own span or line. */
export function readTraceFile(
  text: string,
  { maxDepth, ...receipt }: Receipt & { maxDepth: number },
): Parsed<{ item: TraceItem; line: number | undefined }[]> {
  const values = readJsonItems(quoteLongIntegers(withoutWrapperLines(text)), maxDepth);
  if (!values.ok) return values;
  const patience = new Patience();
  const items = [...values.value].flatMap(({ parsed, line }) =>
    (parsed.ok ? readValue(parsed.value, receipt, patience) : [parsed]).map((item) => ({ item, line })),
  );
  return { ok: true, value: items };
}

/** Members of which one format has all, in the same object. */
const SIGNATURES = [
  ["resourceSpans"],
  ["batches"],
  ["traceID"],
  ["rootSpanId"],
  ["traces"],
  ["spans"],
  ["span"],
  ["spanId", "event"],
  ["traceId", "id"],
  ["trace_id", "env_id"],
  // Jaeger's answer, even when it found nothing.
  ["data", "total", "offset", "errors"],
];
const SIGNAL_SIGNATURES = [["specversion"], ["stream_id"], ["observed_at"], ["type", "source", "timestamp"]];
const WRAPPERS = new Set(["data", "trace", "result"]);

/**
 * Judges by the members of the first object, or of the one that it wraps. The text may be cut short anywhere,
 * and what a signal says of traces deeper down must not count.
 */
export function isTraceFile(head: string): boolean {
  const headText = withoutWrapperLines(head);
  if (!/^\s*[[{]/.test(headText)) return false;
  const levels: { members: Set<string>; counts: boolean }[] = [];
  const seen: Set<string>[] = [];
  let member = "";
  for (const [token, name, colon] of headText.matchAll(/"((?:[^"\\]|\\.)*)"?(\s*:)?|[{}]/g)) {
    if (token === "{") {
      const level = {
        members: new Set<string>(),
        counts: levels.length === 0 || (levels.length === 1 && WRAPPERS.has(member)),
      };
      levels.push(level);
      if (level.counts) seen.push(level.members);
    } else if (token === "}") {
      levels.pop();
      if (levels.length === 0) break;
    } else if (colon && name !== undefined) {
      levels.at(-1)?.members.add(name);
      if (levels.length === 1) member = name;
    }
  }
  const hasAll = (names: string[]): boolean =>
    seen.some((members) => names.every((name) => members.has(name)));
  return SIGNATURES.some(hasAll) && !SIGNAL_SIGNATURES.some(hasAll);
}
