"use client";

import { KeyRound, Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { asWords } from "@/components/format";
import type { Action } from "@/components/forms/action-result";
import { SelectField, TextField, type Choice } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { RevokeButton } from "@/components/forms/revoke-button";
import { useActionForm } from "@/components/forms/use-action-form";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Dialog } from "@/components/ui/dialog";
import { EmptyState } from "@/components/ui/empty-state";
import { ShownOnce } from "@/components/ui/shown-once";
import { RowTitle, Table, WhenNarrow } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { CreateKeyInput, type KeySummary } from "@/lib/access/schemas";
import { KEY_ROLES } from "./roles";

const LIFETIMES: Choice[] = [
  ["", "Never"],
  ["7", "In 7 days"],
  ["30", "In 30 days"],
  ["90", "In 90 days"],
  ["365", "In a year"],
];

function NewKey({ action }: { action: Action<{ key: string }> }): ReactNode {
  const router = useRouter();
  const form = useActionForm({
    schema: CreateKeyInput,
    defaultValues: { name: "", role: "ingest", expiresInDays: "" },
    action,
    onSuccess: () => router.refresh(),
  });
  if (form.result) return <ShownOnce label="API key" secret={form.result.key} />;
  return (
    <Form form={form} submitLabel="Create key">
      <TextField name="name" label="Name" placeholder="Production exporter" />
      <SelectField name="role" label="Role" choices={KEY_ROLES} />
      <SelectField name="expiresInDays" label="Expires" choices={LIFETIMES} />
    </Form>
  );
}

function TimeOrNever({ value }: { value: string | null }): ReactNode {
  return value ? <Time value={value} /> : <span className="text-muted">Never</span>;
}

interface ApiKeysProps {
  keys: KeySummary[];
  create: Action<{ key: string }>;
  revoke: Action<unknown>;
}

export function ApiKeys({ keys, create, revoke }: ApiKeysProps): ReactNode {
  return (
    <Card
      title="API keys"
      description="For exporters, scripts and services. Send one as Authorization: Bearer."
      actions={
        <Dialog
          trigger={
            <Button variant="primary" icon={Plus}>
              New key
            </Button>
          }
          title="New API key"
          description="A key works in this project only."
        >
          <NewKey action={create} />
        </Dialog>
      }
    >
      {keys.length === 0 ? (
        <EmptyState icon={KeyRound} title="No keys yet">
          Create one to send signals, traces and records from your own code.
        </EmptyState>
      ) : (
        <Table
          label="API keys"
          rows={keys}
          rowKey={({ id }) => id}
          columns={[
            {
              title: "Name",
              isMain: true,
              cell: ({ name, hint, lastUsedAt, expiresAt }) => (
                <>
                  <RowTitle title={name} subtitle={`Ends in ${hint}`} />
                  <WhenNarrow>
                    {lastUsedAt ? (
                      <>
                        Used <Time value={lastUsedAt} />
                      </>
                    ) : (
                      "Never used"
                    )}
                  </WhenNarrow>
                  {expiresAt && (
                    <WhenNarrow>
                      Expires <Time value={expiresAt} />
                    </WhenNarrow>
                  )}
                </>
              ),
            },
            { title: "Role", cell: ({ role }) => <Badge>{asWords(role)}</Badge> },
            { title: "Created", from: "wide", cell: ({ createdAt }) => <Time value={createdAt} /> },
            {
              title: "Last used",
              from: "narrow",
              cell: ({ lastUsedAt }) => <TimeOrNever value={lastUsedAt} />,
            },
            { title: "Expires", from: "medium", cell: ({ expiresAt }) => <TimeOrNever value={expiresAt} /> },
            {
              title: "Access",
              isNumeric: true,
              cell: ({ id, state }) =>
                state === "live" ? (
                  <RevokeButton id={id} action={revoke} />
                ) : (
                  <Badge tone="bad">{asWords(state)}</Badge>
                ),
            },
          ]}
        />
      )}
    </Card>
  );
}
