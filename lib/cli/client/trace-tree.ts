// A trace as lines for a terminal.
import { styleText } from "node:util";
import { gradeDuration } from "@/lib/formats/traces/colours";
import { NOTES } from "@/lib/formats/traces/conversion";
import type { SpanDetail, SpanOutline } from "@/lib/formats/traces/span-views";
import { layOutSpans, type WaterfallRow } from "@/lib/formats/traces/waterfall";
import type { TraceSummary } from "@/lib/traces/schemas";
import { printable } from "../terminal";

type Style = Parameters<typeof styleText>[0];

export type TreeSpan = SpanOutline & Partial<Pick<SpanDetail, "attributes" | "events" | "statusMessage">>;

export interface SpanFilter {
  layers?: string[];
  minDuration?: number;
}

const LAYER_STYLES = new Map<string | undefined, Style>([
  ["request", "blue"],
  ["routing", "cyan"],
  ["data", "green"],
  ["forms", "magenta"],
  ["signals", "magentaBright"],
  ["rpc", "blueBright"],
  ["database", "yellow"],
  ["auth", "cyanBright"],
  ["islands", "greenBright"],
  ["build", "yellowBright"],
  ["errors", "red"],
]);
const DURATION_STYLES = { quick: "green", slow: "yellow", verySlow: "red" } as const;

const MOST_ROWS = 500;
const DEEPEST_INDENT = 16;
const LONGEST_TEXT = 160;
const NAME_COLUMN = 56;

/** It is left plain where standard output is not a terminal, or under NO_COLOR. */
function paint(style: Style, text: string): string {
  const short = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT).toWellFormed()}…` : text;
  return styleText(style, printable(short));
}

function duration(ms: number | null, width = 0): string {
  const text =
    ms === null ? "unknown" : ms < 1000 ? `${Math.max(ms, 0).toFixed(1)} ms` : `${(ms / 1000).toFixed(2)} s`;
  return paint(DURATION_STYLES[gradeDuration(ms)], text.padStart(width));
}

/** The spans that match, each under the nearest of its ancestors that does too. */
export function filterSpans(
  spans: readonly SpanOutline[],
  { layers, minDuration = 0 }: SpanFilter,
): SpanOutline[] {
  const nearest = new Map<WaterfallRow | undefined, string | null>();
  return layOutSpans(spans).flatMap((row) => {
    const { layer = "custom", durationMs, spanId } = row.span;
    const parentSpanId = nearest.get(row.parent) ?? null;
    const matches = (layers?.includes(layer) ?? true) && Math.max(durationMs ?? 0, 0) >= minDuration;
    nearest.set(row, matches ? spanId : parentSpanId);
    return matches ? { ...row.span, parentSpanId } : [];
  });
}

function heading(trace: TraceSummary, isUpdate: boolean): string {
  const { startedAt, name, statusCode, durationMs, spanCount, errorCount, llm, traceId } = trace;
  return [
    paint("gray", new Date(startedAt).toLocaleTimeString("en-GB")),
    paint("bold", name),
    statusCode !== null &&
      paint(statusCode >= 500 ? "red" : statusCode >= 400 ? "yellow" : "green", `${statusCode}`),
    duration(durationMs),
    errorCount > 0 && paint("red", `${errorCount} failed`),
    llm.calls > 0 && `${llm.inputTokens} → ${llm.outputTokens} tokens`,
    paint(
      "gray",
      `${spanCount} ${spanCount === 1 ? "span" : "spans"}  ${traceId}${isUpdate ? "  (updated)" : ""}`,
    ),
  ]
    .filter(Boolean)
    .join("  ");
}

function details({ attributes = {}, events = [], statusMessage }: TreeSpan): string[] {
  const pairs = (given: object): string[] =>
    Object.entries(given).flatMap(([key, value]) =>
      key === NOTES.layer ? [] : `${key}=${JSON.stringify(value)}`,
    );
  return [
    ...(statusMessage ? [paint("red", statusMessage)] : []),
    ...pairs(attributes).map((pair) => paint("gray", pair)),
    ...events.map((event) => paint("gray", ["◆", event.name, ...pairs(event.attributes)].join(" "))),
  ];
}

export function drawTrace(trace: TraceSummary, spans: TreeSpan[], isUpdate: boolean): string {
  const rows = layOutSpans(spans);
  const lines = [heading(trace, isUpdate)];
  const indents = new Map<WaterfallRow | undefined, string>();
  for (const row of rows.slice(0, MOST_ROWS)) {
    const { span } = row;
    const isLast = rows[row.index + row.descendants + 1]?.depth !== row.depth;
    const indent = indents.get(row.parent) ?? "";
    const below = row.depth < DEEPEST_INDENT ? indent + (isLast ? "   " : "│  ") : indent;
    indents.set(row, below);

    const colour = LAYER_STYLES.get(span.layer) ?? "reset";
    const name = `${span.isError ? "✗ " : ""}${span.name}`.padEnd(NAME_COLUMN - indent.length);
    const label = span.layer ?? (span.isModelCall ? "model" : span.service);
    lines.push(
      `${paint("gray", indent + (isLast ? "└─ " : "├─ "))}${paint(span.isError ? "red" : colour, name)} ${duration(span.durationMs, 9)}  ${paint("gray", label)}`,
      ...details(span).map((line) => paint("gray", below + (row.descendants > 0 ? "│ " : "  ")) + line),
    );
  }
  if (rows.length > MOST_ROWS) lines.push(paint("gray", `… and ${rows.length - MOST_ROWS} more spans`));
  return `${lines.join("\n")}\n`;
}
