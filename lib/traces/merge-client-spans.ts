import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import type { Report } from "@/lib/formats/report";
import { ClientSpans, readClientSpans } from "@/lib/formats/traces/ereo";
import { storeItems } from "./store-items";

/** Adds a browser's spans to a trace. They are kept even if they arrive before the server's own. */
export async function mergeClientSpans(context: ProjectContext, input: unknown): Promise<Report> {
  authorise(context, "write");
  const items = readClientSpans(parseInput(ClientSpans, input), { receivedAt: Date.now() });
  return storeItems(
    context,
    items.map((item) => ({ item })),
  );
}
