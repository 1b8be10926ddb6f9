import type { ProjectContext } from "@/lib/core/context";
import { readKafkaEvent } from "@/lib/formats/cloudevents/kafka";
import { describeProblem } from "@/lib/formats/problems";
import type { Finding, Report, ReportWatcher } from "@/lib/formats/report";
import { ingestSignals } from "@/lib/signals/ingest-signals";
import type { ReceivedMessage } from "./broker";

export interface Stored {
  accepted: number;
  duplicates: number;
  rejected: { message: ReceivedMessage; reason: string }[];
  warnings: string[];
}

/** Harmless to repeat, since every event is known by its source and id. */
export async function storeMessages(context: ProjectContext, messages: ReceivedMessage[]): Promise<Stored> {
  const reasons = new Map<ReceivedMessage, string>();
  const reports: Report[] = [];
  const ingest = async (json: string, onReject: ReportWatcher["onReject"]): Promise<Report> => {
    const report = await ingestSignals(context, { body: Buffer.from(json) }, { onReject, onProgress() {} });
    reports.push(report);
    return report;
  };

  const events: { message: ReceivedMessage; text: string }[] = [];
  for (const message of messages) {
    if (message.value === null) continue;
    // One level less, for the array that the events are sent on in.
    const event = readKafkaEvent(message.value, message.headers, context.limits.jsonDepth - 1);
    if (!event.ok) reasons.set(message, event.problems.map(describeProblem).join("; "));
    else if (!event.value.isBatch) events.push({ message, text: event.value.text });
    else {
      // Alone, because a batch's findings count its rows and not the messages.
      const { rejected, rejectedCount } = await ingest(`[${event.value.text}]`, () => {});
      const [first] = rejected;
      if (first) reasons.set(message, `Rejected in the batch: ${rejectedCount}. ${describeRow(first)}`);
    }
  }
  if (events.length > 0) {
    await ingest(`[${events.map(({ text }) => text).join(",")}]`, (finding) => {
      const event = events[finding.index];
      if (event) reasons.set(event.message, describeProblem(finding));
    });
  }

  return {
    accepted: reports.reduce((sum, { accepted }) => sum + accepted, 0),
    duplicates: reports.reduce((sum, { duplicates }) => sum + duplicates, 0),
    rejected: messages.flatMap((message) => {
      const reason = reasons.get(message);
      return reason === undefined ? [] : [{ message, reason }];
    }),
    warnings: [...new Set(reports.flatMap(({ warnings }) => warnings.map(describeProblem)))],
  };
}

const describeRow = (finding: Finding): string => `At row ${finding.index}: ${describeProblem(finding)}`;
