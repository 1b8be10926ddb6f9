"use client";

import type { Route } from "next";
import type { ReactNode } from "react";
import type { Action } from "@/components/forms/action-result";
import { TextField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { useActionForm } from "@/components/forms/use-action-form";
import { SignInInput } from "@/lib/access/schemas";

interface SignInFormProps {
  action: Action<void>;
  destination: Route;
  email?: string;
}

export function SignInForm({ action, destination, email = "" }: SignInFormProps): ReactNode {
  const form = useActionForm({
    schema: SignInInput,
    defaultValues: { email, password: "" },
    action,
    onSuccess: () => window.location.assign(destination),
    leavesPage: true,
  });
  return (
    <Form form={form} submitLabel="Sign in" wideButton>
      <TextField name="email" label="Email" type="email" autoComplete="username" />
      <TextField name="password" label="Password" type="password" autoComplete="current-password" />
    </Form>
  );
}
