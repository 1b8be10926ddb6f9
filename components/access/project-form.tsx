"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import type { Action } from "@/components/forms/action-result";
import { TextField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { useActionForm } from "@/components/forms/use-action-form";
import { paths } from "@/components/paths";
import { CreateProjectInput } from "@/lib/access/schemas";

export function ProjectForm({ action }: { action: Action<{ slug: string }> }): ReactNode {
  const router = useRouter();
  const form = useActionForm({
    schema: CreateProjectInput,
    defaultValues: { name: "" },
    action,
    onSuccess: ({ slug }) => router.push(paths.project(slug)),
    leavesPage: true,
  });
  return (
    <Form form={form} submitLabel="Create project" wideButton>
      <TextField name="name" label="Project name" />
    </Form>
  );
}
