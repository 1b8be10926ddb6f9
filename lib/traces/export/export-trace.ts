import { z } from "zod";
import { parseInput } from "@/lib/core/input";
import { EXPORT_FORMATS } from "../schemas";
import type { TraceView } from "../trace-view";
import { writeHtmlPage } from "./html-page";
import { writeOtlpJson } from "./otlp-json";

export interface ExportedTrace {
  /** Safe in a header, because trace ids are. */
  filename: string;
  mediaType: string;
  /** Read from the database as it is consumed. */
  content: AsyncGenerator<string>;
}

const WRITERS = {
  otlp: { extension: "json", mediaType: "application/json", write: writeOtlpJson },
  html: { extension: "html", mediaType: "text/html; charset=utf-8", write: writeHtmlPage },
};

const Wanted = z.object({ format: z.enum(EXPORT_FORMATS) });

export function exportTrace(view: TraceView, input: unknown): ExportedTrace {
  const { extension, mediaType, write } = WRITERS[parseInput(Wanted, input).format];
  const filename = `trace-${view.row.traceId}${view.redact ? "-redacted" : ""}.${extension}`;
  return { filename, mediaType, content: write(view) };
}
