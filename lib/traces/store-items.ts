import type { ProjectContext } from "@/lib/core/context";
import { ReportBuilder, type Report } from "@/lib/formats/report";
import type { TraceItem } from "@/lib/formats/traces/trace-file";
import type { ReceivedSpan } from "./span-rows";
import { storePieces, type ReceivedPiece } from "./store-pieces";
import { storeSpans } from "./store-spans";

/** Between two transactions of this size, other requests get their turn. */
const SPANS_PER_COMMIT = 10_000;

/** Stores what a reader found. A bad item is reported and never sinks the others. */
export async function storeItems(
  context: ProjectContext,
  items: { item: TraceItem; line?: number | undefined }[],
): Promise<Report> {
  const report = new ReportBuilder();
  const [spans, pieces] = [[] as ReceivedSpan[], [] as ReceivedPiece[]];
  for (const [index, { item, line }] of items.entries()) {
    if (!item.ok) report.reject({ index, line }, item.problems);
    else if ("span" in item.value) spans.push({ index, line, ...item.value });
    else pieces.push({ ...item.value, index, line });
  }
  for (let from = 0; from < spans.length; from += SPANS_PER_COMMIT) {
    await storeSpans(context, spans.slice(from, from + SPANS_PER_COMMIT), report);
  }
  await storePieces(context, pieces, report);
  return report.build();
}
