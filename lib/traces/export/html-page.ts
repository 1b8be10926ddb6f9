import { colourScale } from "@/lib/formats/traces/colours";
import { PAGE_END, pageStart, spanMarkup } from "@/lib/formats/traces/html/markup";
import { layOutSpans } from "@/lib/formats/traces/waterfall";
import { readOutline, readSpans, type TraceView } from "../trace-view";

const ROWS_PER_PART = 200;

/** One file with the waterfall and every span's details, which asks no server for anything. */
export async function* writeHtmlPage(view: TraceView): AsyncGenerator<string> {
  const { trace, spans } = await readOutline(view);
  const rows = layOutSpans(spans);
  const scale = { totalMs: trace.durationMs, colours: colourScale(rows) };
  yield pageStart({ ...trace, redacted: view.redact }, scale);
  for (let from = 0; from < rows.length; from += ROWS_PER_PART) {
    const part = rows.slice(from, from + ROWS_PER_PART);
    const details = await readSpans(
      view,
      part.map(({ span }) => span.spanId),
    );
    const byId = new Map(details.map((detail) => [detail.spanId, detail]));
    yield `<div class="part">${part.map((row) => spanMarkup(row, byId.get(row.span.spanId), scale)).join("")}</div>`;
  }
  yield PAGE_END;
}
