import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { orRefuse, parseInput } from "@/lib/core/input";
import { tooLarge } from "@/lib/core/limits";
import type { Report } from "@/lib/formats/report";
import { decodeText } from "@/lib/formats/text";
import { readTraceFile } from "@/lib/formats/traces/trace-file";
import { TraceImportOptions } from "./schemas";
import { storeItems } from "./store-items";

/** Takes traces of any supported format as JSON or JSON Lines. The content decides which; the report counts spans. */
export async function importTraceFile(
  context: ProjectContext,
  bytes: Uint8Array,
  options: unknown,
): Promise<Report> {
  authorise(context, "write");
  const { timeOrigin } = parseInput(TraceImportOptions, options);
  if (bytes.length > context.limits.bodyBytes) throw tooLarge("The trace file", context.limits, "bodyBytes");
  const reading = { maxDepth: context.limits.jsonDepth, receivedAt: Date.now(), timeOrigin };
  return storeItems(context, orRefuse(readTraceFile(orRefuse(decodeText(bytes)), reading)));
}
