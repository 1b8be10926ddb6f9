"use client";

import type { ReactNode } from "react";
import type { Action } from "@/components/forms/action-result";
import { TextField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { useActionForm } from "@/components/forms/use-action-form";
import { Notice } from "@/components/ui/notice";
import { ChangePasswordInput } from "@/lib/access/schemas";
import { NewPasswordField } from "./new-password-field";

const EMPTY = { currentPassword: "", password: "" };

export function PasswordForm({ action }: { action: Action<true> }): ReactNode {
  const form = useActionForm({
    schema: ChangePasswordInput,
    defaultValues: EMPTY,
    action,
    next: () => EMPTY,
  });
  const outcome = form.result && (
    <Notice tone="good" title="Your password is changed">
      You are signed out everywhere else.
    </Notice>
  );
  return (
    <Form form={form} submitLabel="Change password" outcome={outcome} wideButton>
      <TextField
        name="currentPassword"
        label="Current password"
        type="password"
        autoComplete="current-password"
      />
      <NewPasswordField label="New password" />
    </Form>
  );
}
