"use client";

import { useQueryClient } from "@tanstack/react-query";
import { Upload } from "lucide-react";
import type { ReactNode } from "react";
import { RequestError, requestJson } from "@/components/data/request";
import type { ActionResult } from "@/components/forms/action-result";
import { FileField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { useActionForm } from "@/components/forms/use-action-form";
import { ImportReport } from "@/components/signals/import-report";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import type { Report } from "@/lib/formats/report";
import { ImportRecordsForm } from "@/lib/records/schemas";

async function upload(project: string, file: File): Promise<ActionResult<Report>> {
  try {
    return {
      success: true,
      data: await requestJson("/api/v1/records/import", { project }, { method: "POST", body: file }),
    };
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    return { success: false, errors: { file: error.message } };
  }
}

function ImportForm({ project }: { project: string }): ReactNode {
  const queryClient = useQueryClient();
  const form = useActionForm({
    schema: ImportRecordsForm,
    defaultValues: {},
    action: ({ file }) => upload(project, file),
    onSuccess: () => void queryClient.invalidateQueries(),
  });
  return (
    <Form
      form={form}
      submitLabel="Import records"
      outcome={form.result && <ImportReport report={form.result}>{null}</ImportReport>}
    >
      <FileField name="file" label="Packages" prompt="One package, an array of them, or JSON Lines" />
    </Form>
  );
}

export function ImportRecords({ project }: { project: string }): ReactNode {
  return (
    <Dialog
      trigger={<Button icon={Upload}>Import</Button>}
      title="Import records"
      description="Records that another node signed keep its receipt, and are added to this project’s log. An admin must first trust that node under Settings."
    >
      <ImportForm project={project} />
    </Dialog>
  );
}
