import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { orRefuse, parseInput } from "@/lib/core/input";
import { tooLarge } from "@/lib/core/limits";
import { decodeText } from "@/lib/formats/text";
import { readTraceFile } from "@/lib/formats/traces/trace-file";
import { TraceImportOptions, type TraceReport } from "./schemas";
import { storeItems } from "./store-items";

const MOST_LISTED = 100;

/** Takes traces of any supported format as JSON or JSON Lines. The content decides which; the report counts spans. */
export async function importTraceFile(
  context: ProjectContext,
  bytes: Uint8Array,
  options: unknown,
): Promise<TraceReport> {
  authorise(context, "write");
  const { timeOrigin, encoding } = parseInput(TraceImportOptions, options);
  if (bytes.length > context.limits.bodyBytes) throw tooLarge("The trace file", context.limits, "bodyBytes");
  const reading = { maxDepth: context.limits.jsonDepth, receivedAt: Date.now(), timeOrigin };
  const items = orRefuse(readTraceFile(orRefuse(decodeText(bytes, encoding)), reading));
  const traceIds = new Set(
    items.flatMap(({ item }) =>
      item.ok ? ("span" in item.value ? item.value.span : item.value).traceId : [],
    ),
  );
  return { ...(await storeItems(context, items)), traceIds: [...traceIds].slice(0, MOST_LISTED) };
}
