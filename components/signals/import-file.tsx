"use client";

import type { ReactNode } from "react";
import type { z } from "zod";
import { RequestError, requestJson } from "@/components/data/request";
import type { ActionResult } from "@/components/forms/action-result";
import { FileField, SelectField, TextField, type Choice } from "@/components/forms/fields";
import { FieldGrid, Form } from "@/components/forms/form";
import { useActionForm } from "@/components/forms/use-action-form";
import { paths } from "@/components/paths";
import { Card } from "@/components/ui/card";
import { Link } from "@/components/ui/link";
import { useHydrated } from "@/components/ui/use-hydrated";
import type { Report } from "@/lib/formats/report";
import { ImportForm } from "@/lib/signals/schemas";
import { ImportReport } from "./import-report";
import type { StreamPreset } from "./queries";
import { ClassificationField, STREAM_EXAMPLE, STREAM_HINT, UnitField } from "./stream-fields";

const DECIMAL_MARKS: Choice[] = [
  ["point", "Point: 12.5"],
  ["comma", "Comma: 12,5"],
];

/** Goes to the API and not to a server action, which would hold the whole file in memory. */
async function upload(
  project: string,
  values: z.input<typeof ImportForm>,
): Promise<ActionResult<{ report: Report; stream: string | undefined }>> {
  const { file, ...options } = ImportForm.parse(values);
  try {
    const report = await requestJson<Report>(
      "/api/v1/import",
      { project, ...options },
      { method: "POST", body: file },
    );
    return { success: true, data: { report, stream: options.stream } };
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    const problems = error.problems.length > 0 ? error.problems : [{ field: "", reason: error.message }];
    return {
      success: false,
      errors: Object.fromEntries(problems.map(({ field, reason }) => [field, reason])),
    };
  }
}

export function ImportFile({ project, preset }: { project: string; preset: StreamPreset }): ReactNode {
  const zones = useHydrated()
    ? ["UTC", ...Intl.supportedValuesOf("timeZone").filter((zone) => zone !== "UTC")]
    : [];
  const form = useActionForm({
    schema: ImportForm,
    defaultValues: { ...preset, timeColumn: "", valueColumn: "", zone: "UTC", decimal: "point" },
    action: (values) => upload(project, values),
  });
  const { result } = form;
  return (
    <Form
      form={form}
      submitLabel="Import"
      outcome={
        result && (
          <ImportReport report={result.report}>
            <Link
              href={result.stream ? paths.stream(project, result.stream) : paths.signals(project)}
              className="text-link"
            >
              {result.stream ? "Open the stream" : "Open signals"}
            </Link>
          </ImportReport>
        )
      }
    >
      <Card padded>
        <FileField
          name="file"
          label="File"
          prompt="CSV or TSV with a time and a value column, or signals as JSON or JSON Lines"
        />
      </Card>
      <Card title="For a table" description="A JSON file carries all of this itself." padded>
        <FieldGrid>
          <TextField name="stream" label="Stream" placeholder={STREAM_EXAMPLE} hint={STREAM_HINT} wide />
          <UnitField />
          <ClassificationField />
          <TextField name="timeColumn" label="Time column" placeholder="timestamp" optional />
          <TextField name="valueColumn" label="Value column" placeholder="value" optional />
          <TextField
            name="zone"
            label="Time zone"
            suggestions={zones}
            hint="For times that name no zone themselves."
          />
          <SelectField name="decimal" label="Decimal mark" choices={DECIMAL_MARKS} />
        </FieldGrid>
      </Card>
    </Form>
  );
}
