import { toAppError, type FaultLog } from "@/lib/core/errors";
import type { Report, ReportWatcher } from "@/lib/formats/report";
import { toStorable } from "@/lib/formats/text";
import type { ImportEvent } from "@/lib/signals/schemas";

export const EVENT_LINES = "application/x-ndjson";

/** They wait in memory for a client that reads slowly, so there is an end to them. */
const MOST_REJECTED_CHARACTERS = 32_000_000;
const LONGEST_TEXT = 10_000;

/**
 * Answers with a line of JSON for each thing that happens. The answer begins with the first of them, so a
 * file that is refused as a whole still gets an ordinary error and its status.
 */
export function withEventLines(
  run: (watcher: ReportWatcher) => Promise<Report>,
  log: FaultLog,
): Promise<Response> {
  return new Promise((resolve, reject) => {
    let controller: ReadableStreamDefaultController<Uint8Array> | undefined;
    // A client that leaves does not stop the import.
    const body = new ReadableStream<Uint8Array>({
      start: (opened) => void (controller = opened),
      cancel: () => void (controller = undefined),
    });
    const response = new Response(body, {
      headers: { "content-type": EVENT_LINES, "x-accel-buffering": "no" },
    });
    let written = 0;
    function send(event: ImportEvent): void {
      const line = `${JSON.stringify(event)}\n`;
      written += line.length;
      controller?.enqueue(Buffer.from(line));
      resolve(response);
    }

    void run({
      onProgress: (progress) => send({ progress }),
      onReject({ text = "", ...finding }) {
        if (written < MOST_REJECTED_CHARACTERS)
          send({ rejected: { ...finding, text: toStorable(text, LONGEST_TEXT) } });
      },
    })
      .then(
        (report) => send({ report }),
        (thrown: unknown) => {
          const error = toAppError(thrown, log);
          if (written === 0) reject(error);
          else send({ error: error.code, message: error.message });
        },
      )
      .finally(() => controller?.close());
  });
}
