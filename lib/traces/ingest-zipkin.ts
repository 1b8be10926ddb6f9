import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { invalidField } from "@/lib/core/errors";
import { orRefuse } from "@/lib/core/input";
import { parseJsonFile } from "@/lib/formats/json";
import { kindOf } from "@/lib/formats/problems";
import type { Report } from "@/lib/formats/report";
import { Patience } from "@/lib/formats/traces/patience";
import { readZipkinSpan } from "@/lib/formats/traces/zipkin";
import { storeItems } from "./store-items";

export async function ingestZipkin(context: ProjectContext, body: Uint8Array): Promise<Report> {
  authorise(context, "write");
  const list = orRefuse(parseJsonFile(body, context.limits.jsonDepth));
  if (!Array.isArray(list))
    throw invalidField("", `The body must be a list of spans, but is ${kindOf(list)}.`);
  const patience = new Patience();
  return storeItems(
    context,
    list.flat().map((span) => ({ item: patience.one(() => readZipkinSpan(span)) })),
  );
}
