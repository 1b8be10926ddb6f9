"use client";

import type { ReactNode } from "react";
import type { Action } from "@/components/forms/action-result";
import { newDraftId } from "@/components/forms/draft-id";
import { CheckboxField, SelectField, TextAreaField, TextField, type Choice } from "@/components/forms/fields";
import { FieldGrid, Form } from "@/components/forms/form";
import { thisSecond, TimeField } from "@/components/forms/time-field";
import { useActionForm } from "@/components/forms/use-action-form";
import { paths } from "@/components/paths";
import { Card } from "@/components/ui/card";
import { Link } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";
import { describeProblem } from "@/lib/formats/problems";
import { ObservationForm } from "@/lib/signals/schemas";
import type { SubmittedObservation } from "@/lib/signals/submit-observation";
import type { StreamPreset } from "./queries";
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
  action: Action<SubmittedObservation>;
  preset: StreamPreset;
  knownStreams: string[];
}

function Stored({ project, stored }: { project: string; stored: SubmittedObservation }): ReactNode {
  return (
    <Notice tone={stored.warnings.length > 0 ? "warn" : "good"} title="Signal stored">
      {stored.warnings.map((warning) => (
        <p key={warning.field}>{describeProblem(warning)}.</p>
      ))}
      <Link href={paths.stream(project, stored.streamId)} className="text-link">
        Open the stream
      </Link>
    </Notice>
  );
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
      context_text: "",
      tags: "",
    },
    action,
    // What describes the stream stays, ready for the next reading.
    next: (sent) => ({ ...sent, id: newDraftId(), timestamp: thisSecond(), value: "", context_text: "" }),
  });
  return (
    <Form
      form={form}
      submitLabel="Submit signal"
      outcome={form.result && <Stored project={project} stored={form.result} />}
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
          <UnitField />
          <TimeField name="timestamp" label="Time" />
          <ClassificationField />
        </FieldGrid>
      </Card>
      <Card title="Details" padded>
        <FieldGrid>
          <TextField
            name="subject"
            label="Subject"
            placeholder="com.example.crm:customer-4711"
            optional
            wide
          />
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
          <CheckboxField name="pii" label="Holds personal data" />
        </FieldGrid>
      </Card>
    </Form>
  );
}
