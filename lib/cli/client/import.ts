import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { parseJson } from "@/lib/formats/json";
import type { Finding, Report } from "@/lib/formats/report";
import { formatBytes } from "@/lib/formats/text";
import { ApiError } from "@/lib/sdk/client/http";
import { ImportEvent } from "@/lib/signals/schemas";
import { importOptions, reportOnFiles, type InputFile } from "./file-reports";
import { ProgressBar } from "./progress-bar";
import { Remote, withQuery, type RemoteFlags } from "./remote";

async function* uploading({ content, size }: InputFile, bar: ProgressBar): AsyncGenerator<Uint8Array> {
  let sent = 0;
  for await (const chunk of content) {
    sent += chunk.length;
    bar.show("Sending", size && sent / size, formatBytes(sent));
    yield chunk;
  }
}

async function follow(
  answer: AsyncIterable<Uint8Array>,
  bar: ProgressBar,
  onReject: (finding: Finding) => void,
): Promise<Report> {
  for await (const line of createInterface({ input: Readable.from(answer) })) {
    const json = parseJson(line);
    const event = ImportEvent.safeParse(json.ok && json.value).data;
    if (!event) break;
    if ("progress" in event) {
      bar.show("Storing", event.progress.fraction, `${event.progress.done.toLocaleString("en-US")} items`);
      continue;
    }
    bar.clear();
    if ("report" in event) return event.report;
    if ("error" in event) throw new ApiError(event.error, event.message);
    onReject(event.rejected);
  }
  throw new ApiError(
    "UNEXPECTED_ANSWER",
    "The answer ended without a report. Importing the file again is harmless.",
  );
}

export async function importFiles(
  files: string[],
  flags: RemoteFlags & { progress?: boolean },
): Promise<void> {
  const remote = new Remote(flags);
  const path = withQuery("/api/v1/import", importOptions(flags));
  const bar = new ProgressBar(flags.progress ?? process.stderr.isTTY);
  await reportOnFiles(files, {
    json: flags.json,
    process(input, onReject) {
      const answer = remote.bytes(path, {
        method: "POST",
        headers: { accept: "application/x-ndjson", "content-type": "application/octet-stream" },
        body: uploading(input, bar) as unknown as BodyInit,
        duplex: "half",
      });
      return follow(answer, bar, onReject).finally(() => bar.clear());
    },
    summarise: ({ accepted, duplicates, rejectedCount }) =>
      `${accepted} stored, ${duplicates} already there, ${rejectedCount} rejected`,
  });
}
