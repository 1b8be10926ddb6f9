"use client";

import type { ReactNode } from "react";
import type { z } from "zod";
import { uploadFile } from "@/components/data/upload-file";
import { FileField, TextField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { useActionForm } from "@/components/forms/use-action-form";
import { paths } from "@/components/paths";
import { ImportReport } from "@/components/signals/import-report";
import { Card } from "@/components/ui/card";
import { Link } from "@/components/ui/link";
import { TraceImportForm, type TraceReport } from "@/lib/traces/schemas";
import { ImportedTraces } from "./imported-traces";

export function ImportTraces({ project }: { project: string }): ReactNode {
  const form = useActionForm({
    schema: TraceImportForm,
    defaultValues: { timeOrigin: "" },
    action(values: z.input<typeof TraceImportForm>) {
      const { file, timeOrigin } = TraceImportForm.parse(values);
      return uploadFile<TraceReport>("/api/v1/import", { project, kind: "traces", timeOrigin }, file);
    },
  });
  const outcome = form.result && (
    <ImportReport report={form.result}>
      <Link href={paths.traces(project)} className="text-link">
        Open all traces
      </Link>
    </ImportReport>
  );
  return (
    <div className="space-y-6">
      <Form form={form} submitLabel="Import" outcome={outcome}>
        <Card padded>
          <div className="space-y-4">
            <FileField
              name="file"
              label="File"
              prompt="JSON or JSON Lines of OTLP, Tempo, Jaeger, Zipkin, Ereo or execution-tracer"
            />
            <TextField
              name="timeOrigin"
              label="Time origin"
              placeholder="2026-03-01T12:00:00Z"
              hint="Only for Ereo, whose times count from the start of its process. Without it, a trace is taken to have just ended."
              optional
            />
          </div>
        </Card>
      </Form>
      {form.result && <ImportedTraces project={project} traceIds={form.result.traceIds} />}
    </div>
  );
}
