"use client";

import { Braces, Download, FileCode } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button, DownloadLink } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { exportUrl, type TraceSource } from "./queries";

function Downloads({ source }: { source: TraceSource }): ReactNode {
  const [redact, setRedact] = useState(true);
  // A link, or the preview of one, has made the choice already.
  const canChoose = "project" in source && source.redact === undefined;
  const chosen = canChoose ? { ...source, redact } : source;
  return (
    <>
      {canChoose && (
        <label className="mb-5 flex gap-2.5">
          <input
            type="checkbox"
            checked={redact}
            onChange={({ target }) => setRedact(target.checked)}
            className="mt-0.5 size-4 shrink-0 accent-solid"
          />
          <span>
            <span className="block font-medium">Hide content</span>
            <span className="block text-xs text-muted">
              Keeps what a share link shows by default: names, timings, models and token counts.
            </span>
          </span>
        </label>
      )}
      <div className="flex flex-wrap gap-2">
        <DownloadLink variant="primary" icon={FileCode} href={exportUrl(chosen, "html")} filename="">
          HTML page
        </DownloadLink>
        <DownloadLink icon={Braces} href={exportUrl(chosen, "otlp")} filename="">
          OTLP JSON
        </DownloadLink>
      </div>
    </>
  );
}

export function ExportDialog({ source }: { source: TraceSource }): ReactNode {
  return (
    <Dialog
      trigger={<Button icon={Download}>Export</Button>}
      title="Export this trace"
      description="The page is one file that opens offline. OTLP JSON loads into other tracing tools. Neither can be taken back once sent."
    >
      <Downloads source={source} />
    </Dialog>
  );
}
