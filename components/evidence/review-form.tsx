"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import type { Action } from "@/components/forms/action-result";
import { SelectField, TextAreaField, type Choice } from "@/components/forms/fields";
import { FieldGrid, Form } from "@/components/forms/form";
import { useActionForm } from "@/components/forms/use-action-form";
import { Notice } from "@/components/ui/notice";
import { ReviewInput } from "@/lib/evidence/schemas";

const DECISIONS: Choice[] = [
  ["comment", "Comment"],
  ["approve", "Approve"],
  ["reject", "Reject"],
];
const BLANK = { decision: "comment", comment: "" } as const;

export function ReviewForm({ submit }: { submit: Action<unknown> }): ReactNode {
  const router = useRouter();
  const form = useActionForm({
    schema: ReviewInput,
    defaultValues: BLANK,
    action: submit,
    next: () => BLANK,
    onSuccess: () => router.refresh(),
  });
  return (
    <div className="border-t p-4">
      <Form
        form={form}
        submitLabel="Sign off"
        outcome={form.result !== undefined && <Notice tone="good">Signed and logged.</Notice>}
      >
        <FieldGrid>
          <SelectField name="decision" label="Decision" choices={DECISIONS} affects={["comment"]} />
        </FieldGrid>
        <TextAreaField
          name="comment"
          label="Comment"
          rows={2}
          hint="A sign-off cannot be edited or taken back, only followed by another."
        />
      </Form>
    </div>
  );
}
