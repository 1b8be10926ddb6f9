"use client";

import { KeyRound, Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import type { Action } from "@/components/forms/action-result";
import { CheckboxField, SelectField, TextField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { useActionForm } from "@/components/forms/use-action-form";
import { Button } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import {
  NewConnection,
  NewSecret,
  WebhookSource,
  type ConnectionWithSecret,
} from "@/lib/connections/schemas";
import { SENDERS } from "./instructions";

interface WithAction {
  action: Action<ConnectionWithSecret>;
}

const takeFocus = (element: HTMLElement | null): void => element?.focus();

function Credentials({ url, secret, source }: ConnectionWithSecret): ReactNode {
  return (
    <div ref={takeFocus} tabIndex={-1} role="status" className="space-y-3 outline-none">
      <Notice tone="good" title="The secret is not shown again">
        {SENDERS[source].setUp}
      </Notice>
      <p className="font-medium">URL</p>
      <CodeBlock label="webhook URL" code={url} />
      <p className="font-medium">Secret</p>
      <CodeBlock label="secret" code={secret} />
    </div>
  );
}

function ConnectionForm({ action }: WithAction): ReactNode {
  const router = useRouter();
  const form = useActionForm({
    schema: NewConnection,
    defaultValues: { name: "", source: "alertmanager", domain: "", p1IsCritical: false },
    action,
    onSuccess: () => router.refresh(),
  });
  if (form.result) return <Credentials {...form.result} />;
  return (
    <Form form={form} submitLabel="Create connection">
      <TextField name="name" label="Name" placeholder="Production alerts" />
      <SelectField
        name="source"
        label="Sender"
        choices={WebhookSource.options.map((source) => [source, SENDERS[source].title])}
      />
      <TextField
        name="domain"
        label="Domain"
        placeholder="uncategorized"
        hint="The part of the product that its signals concern."
        optional
      />
      <CheckboxField
        name="p1IsCritical"
        label="P1 is our top priority"
        hint="Otherwise P0 is critical and P1 is high."
      />
    </Form>
  );
}

export function NewConnectionDialog({ action }: WithAction): ReactNode {
  return (
    <Dialog
      title="New connection"
      description="It gets a URL and a secret of its own."
      trigger={
        <Button variant="primary" icon={Plus}>
          New connection
        </Button>
      }
    >
      <ConnectionForm action={action} />
    </Dialog>
  );
}

function SecretForm({ action }: WithAction): ReactNode {
  const form = useActionForm({ schema: NewSecret, defaultValues: { secret: "" }, action });
  if (form.result) return <Credentials {...form.result} />;
  return (
    <Form form={form} submitLabel="Replace">
      <TextField name="secret" label="Secret" hint="Leave it empty for a random one." optional />
    </Form>
  );
}

export function ReplaceSecretDialog({ action }: WithAction): ReactNode {
  return (
    <Dialog
      title="Replace the secret"
      description="The old one stops working at once."
      trigger={
        <Button size="small" icon={KeyRound}>
          Replace secret
        </Button>
      }
    >
      <SecretForm action={action} />
    </Dialog>
  );
}
