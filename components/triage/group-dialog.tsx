"use client";

import { Target } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { useLiveQuery } from "@/components/data/use-live-query";
import { countOf } from "@/components/format";
import { newDraftId } from "@/components/forms/draft-id";
import { SelectField, TextAreaField, TextField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { useActionForm } from "@/components/forms/use-action-form";
import { paths } from "@/components/paths";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import type { RootCause } from "@/lib/formats/signal-spec/documents";
import { Grouping, NewRootCause } from "@/lib/triage/schemas";
import type { TriageActions } from "./actions";
import { rootCausesQuery } from "./queries";

interface GroupProps {
  project: string;
  ids: string[];
  actions: TriageActions;
  onDone: (message: string) => void;
}

function ExistingCause({ ids, actions, onDone, causes }: GroupProps & { causes: RootCause[] }): ReactNode {
  const form = useActionForm({
    schema: Grouping,
    defaultValues: { ids, rootCauseId: causes[0]?.id },
    action: actions.group,
    onSuccess: ({ changed }) => onDone(`${countOf(changed, "signal")} grouped.`),
  });
  return (
    <div className="mb-5 border-b pb-5">
      <Form form={form} submitLabel="Add to it">
        <SelectField
          name="rootCauseId"
          label="A known root cause"
          choices={causes.map(({ id, title }) => [id, title])}
        />
      </Form>
    </div>
  );
}

function Choices(props: GroupProps): ReactNode {
  const { project, ids, actions } = props;
  const router = useRouter();
  const causes =
    useLiveQuery(rootCausesQuery(project, { limit: 200 })).data?.items.filter(
      ({ status }) => status !== "archived",
    ) ?? [];
  const form = useActionForm({
    schema: NewRootCause,
    defaultValues: { id: `rc-${newDraftId()}`, title: "", description: "", ownerTeam: "", signalIds: ids },
    action: actions.createRootCause,
    leavesPage: true,
    onSuccess: ({ id }) => router.push(paths.rootCause(project, id)),
  });
  return (
    <>
      {causes.length > 0 && <ExistingCause {...props} causes={causes} />}
      <Form form={form} submitLabel="Create root cause">
        <TextField name="title" label="Title of a new root cause" />
        <TextAreaField name="description" label="Description" rows={2} optional />
        <TextField name="ownerTeam" label="Owning team" optional />
      </Form>
    </>
  );
}

export function GroupDialog(props: GroupProps): ReactNode {
  return (
    <Dialog
      title="Group under a root cause"
      description={`${countOf(props.ids.length, "signal")} will be marked as mapped.`}
      trigger={
        <Button size="small" icon={Target}>
          Group
        </Button>
      }
    >
      <Choices {...props} />
    </Dialog>
  );
}
