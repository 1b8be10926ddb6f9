import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { orRefuse } from "@/lib/core/input";
import { describeSizeLimit, exceedsItemLimit } from "@/lib/core/limits";
import { readHttpItems } from "@/lib/formats/cloudevents/http";
import { detectSignal } from "@/lib/formats/detect-signal";
import { findAmbiguities } from "@/lib/formats/json-ambiguities";
import type { JsonItem } from "@/lib/formats/json-items";
import { refuse, type Problem } from "@/lib/formats/problems";
import { ReportBuilder, type Report } from "@/lib/formats/report";
import { readOperationalSignal } from "@/lib/formats/signal-spec/signal";
import { decodeText } from "@/lib/formats/text";
import { readObservationEvent } from "@/lib/formats/upss/event";
import { BATCH_SIZE, storeObservations, type ReceivedObservation } from "./store-observations";
import { storeOperationalSignals, type ReceivedOperationalSignal } from "./store-operational-signals";

export interface SignalMessage {
  body: Uint8Array;
  /** The content type and any `ce-` attributes. */
  headers?: Headers;
}

interface Batch {
  observations: ReceivedObservation[];
  operational: ReceivedOperationalSignal[];
}

/** Stores signals of any format, one or many. A bad one is reported and never sinks the others. */
export async function ingestSignals(context: ProjectContext, message: SignalMessage): Promise<Report> {
  authorise(context, "write");
  const text = orRefuse(decodeText(message.body));
  const items = orRefuse(readHttpItems(text, message.headers ?? new Headers(), context.limits.jsonDepth));

  const report = new ReportBuilder();
  const receivedAt = new Date();
  const batch: Batch = { observations: [], operational: [] };
  const flush = async (): Promise<void> => {
    await storeObservations(context, batch.observations.splice(0), report);
    await storeOperationalSignals(context, batch.operational.splice(0), { receivedAt, report });
  };

  for (const item of items) {
    const { problems, warnings } = exceedsItemLimit(item.text, context.limits)
      ? {
          problems: [
            { field: "", reason: `The signal is over ${describeSizeLimit(context.limits, "itemBytes")}.` },
          ],
        }
      : addToBatch(batch, item, receivedAt);
    if (problems) report.reject(item, problems);
    if (warnings) report.warn(item, warnings);
    if ((item.index + 1) % BATCH_SIZE === 0) await flush();
  }
  await flush();
  return report.build();
}

function addToBatch(
  batch: Batch,
  { parsed, text, ...position }: JsonItem,
  receivedAt: Date,
): { problems?: Problem[]; warnings?: Problem[] } {
  const detected = parsed.ok ? detectSignal(parsed.value) : parsed;
  if (!detected.ok) return detected;
  const [repeated] = findAmbiguities(text).duplicateKeys;
  if (repeated !== undefined) return refuse(repeated, "is written twice");

  if (detected.value.kind === "observation") {
    const outcome = readObservationEvent(detected.value.signal);
    if (outcome.ok) batch.observations.push({ position, text, event: outcome.value });
    return outcome;
  }
  const outcome = readOperationalSignal(detected.value.signal, receivedAt.toISOString());
  if (outcome.ok) batch.operational.push({ position, text, signal: outcome.value });
  return outcome;
}
