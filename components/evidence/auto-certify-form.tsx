"use client";

import type { ReactNode } from "react";
import type { Action } from "@/components/forms/action-result";
import { CheckboxField, TextField } from "@/components/forms/fields";
import { FieldGrid, Form } from "@/components/forms/form";
import { useActionForm } from "@/components/forms/use-action-form";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import { AutoCertificationForm, type AutoCertification } from "@/lib/evidence/schemas";

export function AutoCertifyForm({
  setting,
  save,
}: {
  setting: AutoCertification;
  save: Action<AutoCertification>;
}): ReactNode {
  const form = useActionForm({
    schema: AutoCertificationForm,
    defaultValues: { enabled: setting.enabled, quietSeconds: String(setting.quietSeconds) },
    action: save,
  });
  const outcome = form.result && (
    <Notice tone="good">
      {form.result.enabled
        ? "Traces are certified once they go quiet."
        : "Traces are certified only when someone asks."}
    </Notice>
  );
  return (
    <Card
      title="Automatic certification"
      description="Signed records from the traces that you already export, with no change to your code."
      padded
    >
      <Form form={form} submitLabel="Save" outcome={outcome}>
        <CheckboxField
          name="enabled"
          label="Certify each trace’s model calls"
          hint="Applies to traces that arrive from now on. A record keeps its own copy of the prompt and the output."
        />
        <FieldGrid>
          <TextField
            name="quietSeconds"
            label="Quiet for, in seconds"
            hint="How long after its last span a trace is certified."
          />
        </FieldGrid>
      </Form>
    </Card>
  );
}
