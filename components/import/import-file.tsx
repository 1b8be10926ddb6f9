"use client";

import { Download } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { FileField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { useActionForm } from "@/components/forms/use-action-form";
import { paths } from "@/components/paths";
import { downloadBlob } from "@/components/signals/download";
import { ImportReport } from "@/components/signals/import-report";
import type { StreamPreset } from "@/components/signals/queries";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Link } from "@/components/ui/link";
import { BYTE_ORDER_MARK, toCsv } from "@/lib/formats/table/csv-text";
import { ImportForm } from "@/lib/signals/schemas";
import { ImportOptions } from "./import-options";
import { upload, type ImportValues, type Progress, type RejectedRow } from "./upload";

/** What was settled for one file must not be applied, unseen, to the next. */
const OF_ONE_FILE = {
  timeColumn: "",
  clockColumn: "",
  valueColumns: [],
  streamColumn: "",
  subjectColumn: "",
  unitColumn: "",
  decimal: "",
  dateOrder: "",
  epoch: "",
  encoding: "",
  sheet: "",
};

function downloadRejected(rows: RejectedRow[]): void {
  const cells = rows.map(({ line, index, field, reason, text }) => [line, index, field, reason, text]);
  const csv = toCsv([["line", "index", "field", "reason", "row"], ...cells]);
  downloadBlob(new Blob([BYTE_ORDER_MARK, csv], { type: "text/csv" }), "rejected-rows.csv");
}

function ProgressBar({ label, fraction }: Progress): ReactNode {
  return (
    <div className="flex items-center gap-3 text-muted tabular-nums">
      <progress
        aria-label="Progress"
        value={fraction}
        className="h-2 flex-1 appearance-none overflow-hidden rounded-full bg-line indeterminate:animate-pulse [&::-moz-progress-bar]:bg-solid [&::-webkit-progress-bar]:bg-line [&::-webkit-progress-value]:bg-solid"
      />
      <span className="w-32">{label}</span>
    </div>
  );
}

function Destination({ project, sent }: { project: string; sent: ImportValues }): ReactNode {
  const stream = sent.stream.trim();
  const isSplit = sent.valueColumns.length > 1 || sent.streamColumn !== "";
  const [href, text] = isSplit
    ? [paths.streams(project), "Open streams"]
    : stream
      ? [paths.stream(project, stream), "Open the stream"]
      : [paths.signals(project), "Open signals"];
  return (
    <Link href={href} className="text-link">
      {text}
    </Link>
  );
}

export function ImportFile({ project, preset }: { project: string; preset: StreamPreset }): ReactNode {
  const [progress, setProgress] = useState<Progress>();
  const form = useActionForm({
    schema: ImportForm,
    defaultValues: { ...preset, ...OF_ONE_FILE, zone: "UTC", skipOverlap: false, domain: "" },
    async action(sent) {
      const outcome = await upload(project, sent, setProgress);
      setProgress(undefined);
      return outcome.success ? { ...outcome, data: { ...outcome.data, sent } } : outcome;
    },
  });
  const { fields, result } = form;
  useEffect(() => {
    let hadFile = false;
    return fields.subscribe({
      name: "file",
      formState: { values: true },
      callback({ name }) {
        if (name !== "file") return;
        if (hadFile)
          for (const option of Object.keys(OF_ONE_FILE) as (keyof typeof OF_ONE_FILE)[])
            fields.resetField(option);
        hadFile = true;
      },
    });
  }, [fields]);

  const rejected = result?.rejectedRows ?? [];
  const outcome = result && (
    <>
      <ImportReport report={result.report}>
        <Destination project={project} sent={result.sent} />
      </ImportReport>
      {rejected.length > 0 && (
        <Button size="small" icon={Download} className="mt-3" onClick={() => downloadRejected(rejected)}>
          Download {rejected.length < result.report.rejectedCount ? `the first ${rejected.length}` : "the"}{" "}
          rejected rows
        </Button>
      )}
    </>
  );
  return (
    <Form form={form} submitLabel="Import" outcome={outcome}>
      <Card padded>
        <FileField
          name="file"
          label="File"
          prompt="CSV, TSV or xlsx; JSON or JSON Lines; Parquet or Arrow; SARIF or ASFF"
        />
      </Card>
      <ImportOptions project={project} />
      {progress && <ProgressBar {...progress} />}
    </Form>
  );
}
