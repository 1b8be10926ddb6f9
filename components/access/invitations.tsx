"use client";

import { UserPlus } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { asWords } from "@/components/format";
import type { Action } from "@/components/forms/action-result";
import { SelectField, TextField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { RevokeButton } from "@/components/forms/revoke-button";
import { useActionForm } from "@/components/forms/use-action-form";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Dialog } from "@/components/ui/dialog";
import { ShownOnce } from "@/components/ui/shown-once";
import { RowTitle, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { INVITATION_DAYS, InviteInput, type Invitation } from "@/lib/access/schemas";
import { MEMBER_ROLES } from "./roles";

function InviteForm({ action }: { action: Action<{ url: string }> }): ReactNode {
  const router = useRouter();
  const form = useActionForm({
    schema: InviteInput,
    defaultValues: { email: "", role: "viewer" },
    action,
    onSuccess: () => router.refresh(),
  });
  if (form.result) return <ShownOnce label="invitation link" secret={form.result.url} />;
  return (
    <Form form={form} submitLabel="Create link">
      <TextField name="email" label="Email" type="email" hint="They will sign in with it." />
      <SelectField name="role" label="Role" choices={MEMBER_ROLES} />
    </Form>
  );
}

export function InviteDialog({ action }: { action: Action<{ url: string }> }): ReactNode {
  return (
    <Dialog
      trigger={
        <Button variant="primary" icon={UserPlus}>
          Invite
        </Button>
      }
      title="Invite someone"
      description={`No email is sent: you pass the link on. It works once, for ${INVITATION_DAYS} days.`}
    >
      <InviteForm action={action} />
    </Dialog>
  );
}

export function Invitations({
  invitations,
  revoke,
}: {
  invitations: Invitation[];
  revoke: Action<unknown>;
}): ReactNode {
  return (
    <Card
      title="Open invitations"
      description="To replace a link that was lost, invite the same address again."
    >
      <Table
        label="Open invitations"
        rows={invitations}
        rowKey={({ id }) => id}
        columns={[
          { title: "Email", isMain: true, cell: ({ email }) => <RowTitle title={email} /> },
          { title: "Expires", from: "narrow", cell: ({ expiresAt }) => <Time value={expiresAt} /> },
          { title: "Role", cell: ({ role }) => <Badge>{asWords(role)}</Badge> },
          { title: "Link", isNumeric: true, cell: ({ id }) => <RevokeButton id={id} action={revoke} /> },
        ]}
      />
    </Card>
  );
}
