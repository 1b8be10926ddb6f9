"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { asWords } from "@/components/format";
import type { Action } from "@/components/forms/action-result";
import { SelectField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { useAction } from "@/components/forms/use-action";
import { useActionForm } from "@/components/forms/use-action-form";
import { paths } from "@/components/paths";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { RowTitle, Table } from "@/components/ui/table";
import { ChangeRoleInput, type Member } from "@/lib/access/schemas";
import { MEMBER_ROLES } from "./roles";

interface MemberActions {
  /** Whoever is signed in. */
  ownId: string;
  changeRole: Action<unknown>;
  remove: Action<unknown>;
}

function ManageMember({ member, ownId, changeRole, remove }: MemberActions & { member: Member }): ReactNode {
  const router = useRouter();
  const { id, role } = member;
  // Admins who change their own membership can no longer open this page.
  const showChange = (): void => (id === ownId ? window.location.assign(paths.home) : router.refresh());
  const form = useActionForm({
    schema: ChangeRoleInput,
    defaultValues: { id, role },
    action: changeRole,
    onSuccess: showChange,
  });
  const removal = useAction(() => remove({ id }), showChange);
  return (
    <>
      <Form
        form={form}
        submitLabel="Change role"
        outcome={form.result !== undefined && <Notice tone="good" title="The role is saved" />}
      >
        <SelectField name="role" label="Role" choices={MEMBER_ROLES} />
      </Form>
      <div className="mt-5 space-y-3 border-t pt-5">
        <p className="text-muted">
          Removing someone also revokes the invitations that they made. Keys and share links belong to the
          project, and stay.
        </p>
        <div role="alert">{removal.error && <Notice tone="bad">{removal.error}</Notice>}</div>
        <Button variant="danger" isBusy={removal.isBusy} onClick={removal.run}>
          {id === ownId ? "Leave the project" : "Remove from the project"}
        </Button>
      </div>
    </>
  );
}

export function Members({
  members,
  invite,
  ...actions
}: MemberActions & { members: Member[]; invite: ReactNode }): ReactNode {
  return (
    <Card title="Members" description="People who can sign in to this project." actions={invite}>
      <Table
        label="Members"
        rows={members}
        rowKey={({ id }) => id}
        columns={[
          {
            title: "Person",
            isMain: true,
            cell: ({ id, name, email }) => (
              <RowTitle title={id === actions.ownId ? `${name} (you)` : name} subtitle={email} />
            ),
          },
          { title: "Role", cell: ({ role }) => <Badge>{asWords(role)}</Badge> },
          {
            title: "Access",
            isNumeric: true,
            cell: (member) => (
              <Dialog
                trigger={
                  <Button size="small" aria-label={`Manage ${member.email}`}>
                    Manage
                  </Button>
                }
                title={member.name}
                description="A change takes effect at once, in pages that are open too."
              >
                <ManageMember member={member} {...actions} />
              </Dialog>
            ),
          },
        ]}
      />
    </Card>
  );
}
