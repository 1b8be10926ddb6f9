"use client";

import type { ReactNode } from "react";
import type { Action } from "@/components/forms/action-result";
import { newDraftId } from "@/components/forms/draft-id";
import { CheckboxField, SelectField, TextAreaField, TextField, type Choice } from "@/components/forms/fields";
import { FieldGrid } from "@/components/forms/form";
import { PairList } from "@/components/forms/pair-list";
import { thisSecond, TimeField } from "@/components/forms/time-field";
import { useActionForm } from "@/components/forms/use-action-form";
import { paths } from "@/components/paths";
import { Card } from "@/components/ui/card";
import { ObservationForm, toObservationEvent, type Submitted } from "@/lib/signals/schemas";
import type { StreamPreset } from "./queries";
import { SignalForm } from "./signal-form";
import { ClassificationField, STREAM_EXAMPLE, STREAM_HINT, UnitField } from "./stream-fields";

const QUALITIES: Choice[] = [
  ["", "Not stated"],
  ["OK", "OK"],
  ["ESTIMATED", "Estimated"],
  ["SUSPECT", "Suspect"],
  ["MISSING", "Missing"],
];

interface SubmitObservationProps {
  project: string;
  action: Action<Submitted>;
  preset: StreamPreset;
  knownStreams: string[];
}

export function SubmitObservation({
  project,
  action,
  preset,
  knownStreams,
}: SubmitObservationProps): ReactNode {
  const { stream, unit, classification } = preset;
  const form = useActionForm({
    schema: ObservationForm,
    defaultValues: {
      id: newDraftId(),
      stream_id: stream,
      timestamp: thisSecond(),
      value: "",
      unit,
      classification,
      subject: "",
      quality: "",
      uncertainty: "",
      pii: false,
      event_type: "",
      context_text: "",
      entity_references: [],
      tags: "",
    },
    action,
    // What describes the stream stays, ready for the next reading.
    next: (sent) => ({ ...sent, id: newDraftId(), timestamp: thisSecond(), value: "", context_text: "" }),
  });
  return (
    <SignalForm
      form={form}
      schema={ObservationForm}
      build={(parsed, time) => toObservationEvent(parsed, { source: "urn:attestary:form", time })}
      submitLabel="Submit signal"
      stored={{
        title: "Signal stored",
        linkText: "Open the stream",
        href: (id) => paths.stream(project, id),
      }}
    >
      <Card title="Observation" padded>
        <FieldGrid>
          <TextField
            name="stream_id"
            label="Stream"
            placeholder={STREAM_EXAMPLE}
            hint={STREAM_HINT}
            suggestions={knownStreams}
            wide
          />
          <TextField name="value" label="Value" />
          <UnitField project={project} />
          <TimeField name="timestamp" label="Time" />
          <ClassificationField />
        </FieldGrid>
      </Card>
      <Card title="Details" padded>
        <FieldGrid>
          <TextField name="subject" label="Subject" placeholder="com.example.crm:customer-4711" optional />
          <TextField name="event_type" label="Event type" placeholder="reply_sent" optional />
          <SelectField name="quality" label="Quality" choices={QUALITIES} affects={["value"]} optional />
          <TextField
            name="uncertainty"
            label="Uncertainty"
            hint="One standard deviation, in the same unit."
            optional
          />
          <TextAreaField
            name="context_text"
            label="Context"
            hint="The text that the value was derived from."
            rows={2}
            optional
          />
          <TextAreaField
            name="tags"
            label="Tags"
            placeholder='{"model_version": "2.1"}'
            rows={2}
            isCode
            optional
          />
          <PairList
            name="entity_references"
            noun="reference"
            parts={[
              { key: "type", placeholder: "ticket" },
              { key: "id", placeholder: "com.example.desk:4711" },
            ]}
          />
          <CheckboxField
            name="pii"
            label="Holds personal data"
            hint="Its subject, context, entities and tags are masked until an admin reveals them."
          />
        </FieldGrid>
      </Card>
    </SignalForm>
  );
}
