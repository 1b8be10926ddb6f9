import { snapshotOf } from "@/lib/formats/cer/bundle";
import { outlineSpans } from "@/lib/formats/evidence/pack-outline";
import { isObject, type JsonObject } from "@/lib/formats/json";
import { quote } from "@/lib/formats/problems";
import { layOutSpans, type WaterfallRow } from "@/lib/formats/traces/waterfall";
import type { PackContents } from "@/lib/formats/verification/result";

const BAR_WIDTH = 30;
const MOST_LINES = 60;

function drawRow({ span, depth, startMs, endMs }: WaterfallRow, totalMs: number): string {
  const column = (ms: number): number =>
    Math.min(Math.max(Math.floor((ms / totalMs) * BAR_WIDTH), 0), BAR_WIDTH - 1);
  const bar = " ".repeat(column(startMs)) + "█".repeat(column(endMs) - column(startMs) + 1);
  const took = `${(endMs - startMs).toFixed(1)} ms`;
  return `${bar.padEnd(BAR_WIDTH)} ${took.padStart(11)}  ${"  ".repeat(Math.min(depth, 12))}${span.name}${span.isError ? " (failed)" : ""}`;
}

/** Anyone can sign a pack, so a signal may have any shape. */
function describeSignal({ kind, content }: JsonObject): string {
  const { id, data, summary, signals } = isObject(content) ? content : ({} as JsonObject);
  const steps = Array.isArray(signals) ? signals.filter(isObject).map(({ type }) => type) : [];
  const gist = isObject(data) ? [data.stream_id, data.value, data.unit] : [summary, ...steps];
  const words = gist.filter((word) => typeof word === "string" || typeof word === "number");
  return `${typeof kind === "string" ? kind : "signal"} ${quote(id)}: ${words.join(" ").slice(0, 120)}`;
}

function section(title: string, lines: string[]): string[] {
  if (lines.length === 0) return [];
  const rest = lines.length > MOST_LINES ? [`and ${lines.length - MOST_LINES} more`] : [];
  return [`  ${title}`, ...[...lines.slice(0, MOST_LINES), ...rest].map((line) => `    ${line}`)];
}

/** A pack's contents for a terminal, waterfall included. */
export function describePack({ trace, spans, records, signals, reviews }: PackContents): string[] {
  const rows = layOutSpans(outlineSpans(spans));
  const totalMs = rows.reduce((last, { endMs }) => Math.max(last, endMs), 0) || 1;
  return [
    ...section(
      `Trace ${trace.traceId}`,
      rows.map((row) => drawRow(row, totalMs)),
    ),
    ...section(
      "Records",
      records.map(
        ({ verification, record }) =>
          `${verification.certificateHash} ${verification.verdict}, ${verification.kind === "proof" ? "erased: only its proof is here" : quote(snapshotOf(record?.hashed ?? {}).model)}`,
      ),
    ),
    ...section("Signals", signals.filter(isObject).map(describeSignal)),
    ...section(
      "Sign-offs, signed by the server on the reviewers' behalf",
      reviews.map(
        ({ signedAt, reviewer, decision, certificateHash, comment }) =>
          `${signedAt} ${reviewer.name}: ${decision} ${certificateHash.slice(0, 19)} ${comment}`,
      ),
    ),
  ];
}
