"use client";

import { ArrowDown, ArrowUp, Plus, X } from "lucide-react";
import { useRef, useState, type ReactNode } from "react";
import { flushSync } from "react-dom";
import { useFieldArray } from "react-hook-form";
import type { z } from "zod";
import type { Action } from "@/components/forms/action-result";
import { TextAreaField, TextField } from "@/components/forms/fields";
import { FieldGrid } from "@/components/forms/form";
import { thisSecond, TimeField } from "@/components/forms/time-field";
import { useActionForm } from "@/components/forms/use-action-form";
import { paths } from "@/components/paths";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { ContextForm, toCollection, type Submitted } from "@/lib/signals/schemas";
import { SignalForm } from "./signal-form";

type Typed = z.input<typeof ContextForm>;

const emptyStep = (): Typed["signals"][number] => ({
  type: "",
  source: "",
  timestamp: thisSecond(),
  actor: "",
  status: "",
  payload: "",
});

function Steps(): ReactNode {
  const { fields, append, remove, move } = useFieldArray<Typed>({ name: "signals" });
  const [announcement, setAnnouncement] = useState("");
  const addButton = useRef<HTMLButtonElement>(null);

  function shift(from: number, to: number, button: HTMLElement): void {
    if (to < 0 || to >= fields.length) return;
    // An element that is moved in the page loses the focus.
    flushSync(() => move(from, to));
    button.focus();
    setAnnouncement(`Step ${from} is now step ${to}.`);
  }

  return (
    <>
      {fields.map(({ id }, step) => (
        <div key={id} role="group" aria-label={`Step ${step}`}>
          <Card
            title={`Step ${step}`}
            padded
            actions={
              <>
                {(
                  [
                    [ArrowUp, "up", step - 1],
                    [ArrowDown, "down", step + 1],
                  ] as const
                ).map(([icon, direction, to]) => (
                  <Button
                    key={direction}
                    size="small"
                    variant="quiet"
                    icon={icon}
                    aria-label={`Move step ${step} ${direction}`}
                    aria-disabled={to < 0 || to >= fields.length}
                    className="aria-disabled:opacity-40"
                    onClick={({ currentTarget }) => shift(step, to, currentTarget)}
                  />
                ))}
                <Button
                  size="small"
                  variant="quiet"
                  icon={X}
                  aria-label={`Remove step ${step}`}
                  disabled={fields.length === 1}
                  onClick={() => {
                    remove(step);
                    addButton.current?.focus();
                  }}
                />
              </>
            }
          >
            <FieldGrid>
              <TextField name={`signals.${step}.type`} label="Type" placeholder="approval" />
              <TextField name={`signals.${step}.source`} label="Source" placeholder="release-pipeline" />
              <TextField name={`signals.${step}.actor`} label="Actor" placeholder="unknown" optional />
              <TextField
                name={`signals.${step}.status`}
                label="Status"
                placeholder="ok"
                suggestions={["ok", "error", "pending", "skipped"]}
                optional
              />
              <TimeField name={`signals.${step}.timestamp`} label="Time" />
              <TextAreaField
                name={`signals.${step}.payload`}
                label="Payload"
                placeholder='{"pr": 42}'
                rows={2}
                isCode
                optional
              />
            </FieldGrid>
          </Card>
        </div>
      ))}
      <Button
        ref={addButton}
        icon={Plus}
        onClick={() => append(emptyStep(), { focusName: `signals.${fields.length}.type` })}
      >
        Add a step
      </Button>
      <span aria-live="polite" className="sr-only">
        {announcement}
      </span>
    </>
  );
}

export function SubmitContext({
  project,
  action,
}: {
  project: string;
  action: Action<Submitted>;
}): ReactNode {
  const form = useActionForm({
    schema: ContextForm,
    defaultValues: { signals: [emptyStep()] },
    action,
    next: () => ({ signals: [emptyStep()] }),
  });
  return (
    <SignalForm
      form={form}
      schema={ContextForm}
      build={toCollection}
      submitLabel="Submit sequence"
      stored={{
        title: "Sequence stored",
        linkText: "Open the collection",
        href: (id) => paths.contextCollection(project, id),
      }}
    >
      <Steps />
    </SignalForm>
  );
}
