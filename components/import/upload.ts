import type { z } from "zod";
import { givenParams, UNREACHABLE, type Params } from "@/components/data/request";
import type { ActionResult } from "@/components/forms/action-result";
import { parseJson } from "@/lib/formats/json";
import type { Problem } from "@/lib/formats/problems";
import type { Finding, Report } from "@/lib/formats/report";
import type { ImportEvent, ImportForm } from "@/lib/signals/schemas";

export type ImportValues = z.input<typeof ImportForm>;
export type RejectedRow = Finding & { text?: string };

export interface Imported {
  report: Report;
  rejectedRows: RejectedRow[];
}

export interface Progress {
  label: string;
  fraction: number | undefined;
}

/** The API takes an empty option as not given. */
export function toImportParams({ valueColumns, skipOverlap, ...rest }: Omit<ImportValues, "file">): Params {
  const names = valueColumns.map((name) => `"${name.replaceAll('"', '""')}"`);
  const texts = Object.entries(rest).map(([name, text]) => [name, text.trim()]);
  return {
    ...Object.fromEntries(texts),
    valueColumns: names.join(","),
    overlap: skipOverlap ? "skip" : "keep",
  };
}

function toErrors({ status, responseText }: XMLHttpRequest): Record<string, string> {
  const parsed = parseJson(responseText);
  const { message, details } = (parsed.ok ? parsed.value : {}) as { message?: string; details?: Problem[] };
  const problems = details ?? [
    { field: "", reason: message ?? `The server answered with status ${status}.` },
  ];
  return Object.fromEntries(
    problems.map(({ field, reason }) => [field === "valueColumn" ? "valueColumns" : field, reason]),
  );
}

const CUT_SHORT =
  "The import stopped before its end. Import the file again: what is already stored is not added twice.";

/** Goes to the API, as a server action would hold the whole file in memory; and not by `fetch`, which hides how far an upload is. */
export function upload(
  project: string,
  { file, ...options }: ImportValues,
  onProgress: (progress: Progress) => void,
): Promise<ActionResult<Imported>> {
  const request = new XMLHttpRequest();
  const rejectedRows: RejectedRow[] = [];
  let outcome: ActionResult<Imported> | undefined;
  let read = 0;

  function readEvents(): void {
    if (request.status !== 200) return;
    const end = request.responseText.lastIndexOf("\n") + 1;
    for (const line of request.responseText.slice(read, end).split("\n").filter(Boolean)) {
      const event = JSON.parse(line) as ImportEvent;
      if ("progress" in event)
        onProgress({
          label: `${event.progress.done.toLocaleString("en-US")} read`,
          fraction: event.progress.fraction,
        });
      else if ("rejected" in event) rejectedRows.push(event.rejected);
      else if ("report" in event) outcome = { success: true, data: { report: event.report, rejectedRows } };
      else outcome = { success: false, errors: { "": `${event.message} ${CUT_SHORT}` } };
    }
    read = Math.max(read, end);
  }

  return new Promise((resolve) => {
    request.upload.onprogress = ({ loaded, total }) =>
      onProgress(
        loaded < total
          ? { label: "Uploading", fraction: loaded / total }
          : { label: "Reading", fraction: undefined },
      );
    request.onprogress = readEvents;
    request.onloadend = () => {
      readEvents();
      const errors = request.status > 200 ? toErrors(request) : { "": read > 0 ? CUT_SHORT : UNREACHABLE };
      resolve(outcome ?? { success: false, errors });
    };
    request.open(
      "POST",
      `/api/v1/import?${new URLSearchParams(givenParams({ ...toImportParams(options), project }))}`,
    );
    request.setRequestHeader("accept", "application/x-ndjson");
    request.send(file);
  });
}
