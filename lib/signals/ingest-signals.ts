import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { orRefuse } from "@/lib/core/input";
import { isBinaryMode, readHeaderAttributes, readHttpItems } from "@/lib/formats/cloudevents/http";
import { inMemory } from "@/lib/formats/columnar/blob-rows";
import { ReportBuilder, type Report, type ReportWatcher } from "@/lib/formats/report";
import { DEFAULT_MAPPING } from "@/lib/formats/sources/mapping";
import { decodeText } from "@/lib/formats/text";
import { readEnvelope, sniffBlob } from "@/lib/formats/upss/batch";
import { Intake, sha256Of } from "./intake";
import { bareEnvelope, storeBatch } from "./store-batch";
import { TraceLinks } from "./trace-links";

export interface SignalMessage {
  body: Uint8Array;
  /** The content type, any `ce-` attributes and any `traceparent`. */
  headers?: Headers;
}

async function ingestBlob(context: ProjectContext, body: Uint8Array, headers: Headers): Promise<Report> {
  const report = new ReportBuilder();
  const sha256 = sha256Of(body);
  const envelope = readEnvelope(
    isBinaryMode(headers) ? orRefuse(readHeaderAttributes(headers)) : bareEnvelope(sha256),
  );
  if (report.admit({ index: 0 }, envelope))
    await storeBatch(context, { envelope: envelope.value, blob: inMemory(body), sha256 }, report);
  return report.build();
}

/** Stores signals of any format, one or many. A bad one is reported and never sinks the others. */
export async function ingestSignals(
  context: ProjectContext,
  message: SignalMessage,
  watcher?: ReportWatcher,
): Promise<Report> {
  authorise(context, "write");
  const { body, headers = new Headers() } = message;
  if (sniffBlob(body)) return ingestBlob(context, body, headers);

  const items = orRefuse(readHttpItems(orRefuse(decodeText(body)), headers, context.limits.jsonDepth));
  const intake = new Intake(
    context,
    new ReportBuilder(watcher),
    DEFAULT_MAPPING,
    new TraceLinks(headers.get("traceparent")),
  );
  await intake.addAll(items);
  return intake.finish();
}
