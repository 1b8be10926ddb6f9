// An exported page. Every value goes through the escaping `html` tag, and the policy runs no script but ours.
import { sha256 } from "@noble/hashes/sha2.js";
import { base64 } from "@scure/base";
import { html, raw } from "hono/html";
import type { Message, MessagePart } from "../../conversation";
import type { PlainAttributes } from "../attributes";
import { cautionsOf } from "../cautions";
import { ERROR_COLOUR, gradeDuration, type ColourScale } from "../colours";
import { readModelDetails } from "../model-details";
import { millisBetween, type SpanDetail } from "../span-views";
import type { WaterfallRow } from "../waterfall";
import { SCRIPT, STYLE } from "./assets";

type Markup = ReturnType<typeof html>;

interface Scale {
  totalMs: number;
  colours: ColourScale;
}

interface Heading {
  traceId: string;
  name: string;
  startedAt: string;
  isTimeEstimated: boolean;
  spanCount: number;
  errorCount: number;
  llm: { calls: number; inputTokens: number; outputTokens: number };
  redacted: boolean;
}

const DEEPEST_INDENT = 12;
const MOST_IN_LEGEND = 24;
const SCRIPT_HASH = base64.encode(sha256(new TextEncoder().encode(SCRIPT)));
const POLICY = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${SCRIPT_HASH}'; base-uri 'none'; form-action 'none'`;

const whole = new Intl.NumberFormat("en-US");
const measured = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });

function duration(ms: number | null): string {
  if (ms === null) return "unknown";
  return ms >= 1000 ? `${measured.format(ms / 1000)} s` : `${measured.format(Math.max(ms, 0))} ms`;
}

const text = (value: unknown): string =>
  typeof value === "string" ? value : (JSON.stringify(value, null, 2) ?? "");

// prettier-ignore
function list(title: string, values: PlainAttributes): Markup {
  const entries = Object.entries(values).filter(([, value]) => value !== undefined);
  return html`${title && html`<h2>${title}</h2>`}<dl>${entries.map(([name, value]) => html`<dt>${name}</dt><dd>${text(value)}</dd>`)}</dl>`;
}

function partText(part: MessagePart): string {
  if (part.type === "toolCall") return `Calls ${part.name}: ${text(part.arguments)}`;
  if (part.type === "toolResult") return `Tool result: ${text(part.result)}`;
  return part.type === "other" ? text(part.value) : part.text;
}

// prettier-ignore
function message({ role, parts }: Message): Markup {
  return html`<div class="message"><small>${role}</small>${parts.map((part) => html`<p>${partText(part)}</p>`)}</div>`;
}

// prettier-ignore
function details(row: WaterfallRow, span: SpanDetail): Markup {
  const call = readModelDetails(span);
  const sinceStart = (time: string): string => duration(millisBetween(BigInt(span.startTimeUnixNano), BigInt(time)));
  const unlessEmpty = (title: string, values: PlainAttributes): Markup | false => Object.keys(values).length > 0 && list(title, values);
  return html`<div class="body">${[
    span.status === "error" && html`<p class="bad">This span failed. ${span.statusMessage}</p>`,
    cautionsOf(row).map((caution) => html`<p class="slow">${caution}.</p>`),
    list("", { Name: span.name, Service: span.service, Kind: span.kind, "Starts at": duration(row.span.offsetMs), "Span id": span.spanId }),
    call && [...call.input, ...call.output].map(message),
    unlessEmpty("Attributes", span.attributes),
    span.events.map(({ name, timeUnixNano, attributes }) => list(`Event at +${sinceStart(timeUnixNano)}: ${name}`, attributes)),
    span.links.map(({ traceId, spanId, attributes }) => list(`Link to span ${spanId} of trace ${traceId}`, attributes)),
    unlessEmpty("Resource", span.resource),
  ]}</div>`;
}

// prettier-ignore
export function spanMarkup(row: WaterfallRow, detail: SpanDetail | undefined, { totalMs, colours }: Scale): string {
  const { span, depth, descendants, startMs, endMs } = row;
  const percent = (ms: number): string => `${totalMs > 0 ? ((ms / totalMs) * 100).toFixed(3) : 0}%`;
  const colour = colours.byGroup.get(colours.groupOf(span));
  return String(html`<div class="row" data-depth="${depth}" style="--depth:${Math.min(depth, DEEPEST_INDENT)}">${
    descendants > 0 && html`<button class="fold" aria-expanded="true" aria-label="Children of ${span.name}">›</button>`
  }<details><summary><span class="name"><i class="swatch" style="background:${colour}"></i>${span.name || "Unnamed span"} <small>${span.service}</small>${
    span.isError && html` <small class="bad">failed</small>`
  }</span><span class="time ${gradeDuration(span.durationMs)}">${duration(span.durationMs)}</span><span class="track"><span class="bar" style="left:${percent(startMs)};width:${percent(endMs - startMs)};background:${span.isError ? ERROR_COLOUR : colour}"></span></span></summary>${
    detail && details(row, detail)
  }</details></div>\n`);
}

// prettier-ignore
export function pageStart(trace: Heading, { totalMs, colours }: Scale): string {
  const { calls, inputTokens, outputTokens } = trace.llm;
  const figures = Object.entries({
    [trace.isTimeEstimated ? "Started (estimated)" : "Started"]: `${trace.startedAt.slice(0, 19).replace("T", " ")} UTC`,
    Duration: duration(totalMs),
    Spans: whole.format(trace.spanCount),
    Errors: whole.format(trace.errorCount),
    ...(calls > 0 && { "Model calls": whole.format(calls), "Tokens in / out": `${whole.format(inputTokens)} / ${whole.format(outputTokens)}` }),
  });
  const title = trace.name || "Unnamed trace";
  return String(html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${raw(POLICY)}">
<meta name="viewport" content="width=device-width, initial-scale=1"><meta name="robots" content="noindex"><meta name="referrer" content="no-referrer">
<title>${title}</title><style>${raw(STYLE)}</style></head><body>
<header><h1>${title}</h1><p class="muted">Trace ${trace.traceId}, exported from Attestary. ${trace.redacted && "Prompts, outputs, messages and most attributes are left out."}</p>
<dl class="figures">${figures.map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>
<p class="legend">${[...colours.byGroup].slice(0, MOST_IN_LEGEND).map(([group, colour]) => html`<span><i class="swatch" style="background:${colour}"></i>${group}</span>`)}</p>
<input type="search" aria-label="Search spans" placeholder="Search spans"><output class="muted"></output></header>
<main><div class="ruler"><span>Span</span><span></span><span><span>0</span><span>${duration(totalMs)}</span></span></div>\n`);
}

export const PAGE_END = `</main><script>${SCRIPT}</script></body></html>\n`;
