"use client";

import type { ReactNode } from "react";
import type { Action } from "@/components/forms/action-result";
import { wordChoices } from "@/components/forms/choices";
import { newDraftId } from "@/components/forms/draft-id";
import { SelectField, TextAreaField, TextField } from "@/components/forms/fields";
import { FieldGrid } from "@/components/forms/form";
import { PairList } from "@/components/forms/pair-list";
import { thisSecond, TimeField } from "@/components/forms/time-field";
import { useActionForm } from "@/components/forms/use-action-form";
import { paths } from "@/components/paths";
import { Card } from "@/components/ui/card";
import { Severity, SignalType } from "@/lib/formats/signal-spec/signal";
import { OperationalForm, toOperationalSignal, type Submitted } from "@/lib/signals/schemas";
import { SignalForm } from "./signal-form";

const fresh = (): Record<"id" | "observed_at" | "summary" | "description", string> => ({
  id: `sig-${newDraftId().replaceAll("-", "").slice(0, 24)}`,
  observed_at: thisSecond(),
  summary: "",
  description: "",
});

export function SubmitOperational({
  project,
  action,
}: {
  project: string;
  action: Action<Submitted>;
}): ReactNode {
  const form = useActionForm({
    schema: OperationalForm,
    defaultValues: {
      ...fresh(),
      type: "support_ticket",
      severity: "medium",
      source: { type: "manual", name: "dashboard", external_id: "", url: "" },
      domain: { name: "uncategorized", team: "" },
      entities: [],
      tags: "",
      metadata: "",
    },
    action,
    next: (sent) => ({ ...sent, ...fresh(), source: { ...sent.source, external_id: "", url: "" } }),
  });
  return (
    <SignalForm
      form={form}
      schema={OperationalForm}
      build={toOperationalSignal}
      submitLabel="Submit signal"
      stored={{
        title: "Signal stored",
        linkText: "Open the signal",
        href: (id) => paths.operationalSignal(project, id),
      }}
    >
      <Card title="What happened" padded>
        <FieldGrid>
          <TextField name="summary" label="Summary" wide />
          <TextAreaField name="description" label="Description" optional />
          <SelectField name="type" label="Type" choices={wordChoices(SignalType.options)} />
          <SelectField name="severity" label="Severity" choices={wordChoices(Severity.options)} />
          <TimeField name="observed_at" label="Observed" />
          <TextField name="tags" label="Tags" placeholder="billing, p0-incident" optional />
        </FieldGrid>
      </Card>
      <Card title="Where it comes from" padded>
        <FieldGrid>
          <TextField name="source.name" label="Source" />
          <TextField
            name="source.type"
            label="Kind of source"
            suggestions={["ticketing", "alerting", "security", "manual"]}
          />
          <TextField name="source.external_id" label="Id at the source" optional />
          <TextField name="source.url" label="Link" optional />
          <TextField name="domain.name" label="Domain" hint="The part of the product that it concerns." />
          <TextField name="domain.team" label="Team" optional />
          <PairList
            name="entities"
            noun="entity"
            parts={[
              { key: "type", placeholder: "service" },
              { key: "name", placeholder: "checkout-api" },
            ]}
          />
          <TextAreaField
            name="metadata"
            label="Metadata"
            placeholder='{"votes": 3}'
            rows={2}
            isCode
            optional
          />
          <TextField name="id" label="Signal id" wide />
        </FieldGrid>
      </Card>
    </SignalForm>
  );
}
