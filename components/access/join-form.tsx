"use client";

import type { ReactNode } from "react";
import type { Action } from "@/components/forms/action-result";
import { TextField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { useActionForm } from "@/components/forms/use-action-form";
import { paths } from "@/components/paths";
import { InvitationToken, NewAccountInput } from "@/lib/access/schemas";
import { NewPasswordField } from "./new-password-field";

interface JoinFormProps {
  token: string;
  hasAccount: boolean;
  action: Action<{ slug: string }>;
}

export function JoinForm({ token, hasAccount, action }: JoinFormProps): ReactNode {
  const form = useActionForm<{ token: string; name?: string; password?: string }, { slug: string }>({
    schema: hasAccount ? InvitationToken : NewAccountInput,
    defaultValues: { token, name: "", password: "" },
    action,
    onSuccess: ({ slug }) => window.location.assign(paths.project(slug)),
    leavesPage: true,
  });
  return (
    <Form form={form} submitLabel="Join the project" wideButton>
      {!hasAccount && (
        <>
          <TextField name="name" label="Your name" autoComplete="name" />
          <NewPasswordField />
        </>
      )}
    </Form>
  );
}
