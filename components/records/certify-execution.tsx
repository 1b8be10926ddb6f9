"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import type { Action } from "@/components/forms/action-result";
import { newDraftId } from "@/components/forms/draft-id";
import { CheckboxField, TextAreaField, TextField } from "@/components/forms/fields";
import { FieldGrid, Form } from "@/components/forms/form";
import { thisSecond, TimeField } from "@/components/forms/time-field";
import { useActionForm } from "@/components/forms/use-action-form";
import { paths } from "@/components/paths";
import { Card } from "@/components/ui/card";
import { CertifyForm } from "@/lib/records/schemas";
import { ContextSignalFields } from "./context-signal-fields";
import { StoredSignalFields } from "./stored-signal-fields";

export function CertifyExecution({
  project,
  action,
}: {
  project: string;
  action: Action<{ certificateHash: string }>;
}): ReactNode {
  const router = useRouter();
  const form = useActionForm({
    schema: CertifyForm,
    defaultValues: {
      draftId: newDraftId(),
      executionId: "",
      timestamp: thisSecond(),
      provider: "",
      model: "",
      prompt: "",
      contentIsJson: false,
      input: "",
      output: "",
      parameters: { temperature: "", maxTokens: "", topP: "", seed: "" },
      traceId: "",
      storedSignals: [],
      signals: [],
    },
    action,
    onSuccess: ({ certificateHash }) => router.push(paths.record(project, certificateHash)),
    leavesPage: true,
  });
  return (
    <Form form={form} submitLabel="Certify">
      <Card title="What was asked and said" padded>
        <FieldGrid>
          <TextField name="model" label="Model" />
          <TextField name="provider" label="Provider" optional />
          <TextAreaField
            name="prompt"
            label="Prompt"
            hint="The instructions that the model was given."
            rows={2}
            optional
          />
          <TextAreaField name="input" label="Input" />
          <TextAreaField name="output" label="Output" />
          <CheckboxField
            name="contentIsJson"
            label="These two are JSON"
            hint="Seal them as structured values, not as text."
            affects={["input", "output"]}
          />
        </FieldGrid>
      </Card>
      <StoredSignalFields project={project} />
      <ContextSignalFields />
      <Card title="Details" description="What you leave empty is recorded as not reported." padded>
        <FieldGrid>
          <TimeField name="timestamp" label="Ran at" />
          <TextField
            name="executionId"
            label="Execution id"
            hint="Can be certified only once. By default a new UUID."
            optional
          />
          <TextField name="parameters.temperature" label="Temperature" optional />
          <TextField name="parameters.maxTokens" label="Max tokens" optional />
          <TextField name="parameters.topP" label="Top P" optional />
          <TextField name="parameters.seed" label="Seed" optional />
          <TextField
            name="traceId"
            label="Trace id"
            hint="Ties the record to the trace of this execution."
            optional
            wide
          />
        </FieldGrid>
      </Card>
    </Form>
  );
}
