"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import type { Action } from "@/components/forms/action-result";
import { TextField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { useActionForm } from "@/components/forms/use-action-form";
import { paths } from "@/components/paths";
import { SetupInput } from "@/lib/access/schemas";
import { NewPasswordField } from "./new-password-field";

export function SetupForm({ action, token }: { action: Action<{ slug: string }>; token: string }): ReactNode {
  const router = useRouter();
  const form = useActionForm({
    schema: SetupInput,
    defaultValues: { token, name: "", email: "", password: "", projectName: "My project" },
    action,
    onSuccess: ({ slug }) => router.replace(paths.project(slug)),
    leavesPage: true,
  });
  return (
    <Form form={form} submitLabel="Create admin" wideButton>
      <TextField name="name" label="Your name" autoComplete="name" />
      <TextField name="email" label="Email" type="email" autoComplete="username" />
      <NewPasswordField />
      <TextField name="projectName" label="Project name" hint="You can add more projects later." />
    </Form>
  );
}
