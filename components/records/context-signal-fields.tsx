"use client";

import { Plus, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { useFieldArray } from "react-hook-form";
import { TextAreaField, TextField } from "@/components/forms/fields";
import { FieldGrid } from "@/components/forms/form";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";

const BLANK = { type: "", source: "", actor: "", status: "", payload: "" };

export function ContextSignalFields(): ReactNode {
  const { fields, append, remove } = useFieldArray({ name: "signals" });
  return (
    <Card
      title="Other context"
      description="Anything else that was known or approved. It is sealed after the stored signals, in this order."
    >
      {fields.map(({ id }, index) => (
        <div key={id} role="group" aria-label={`Signal ${index + 1}`} className="border-b p-4">
          <div className="mb-3 flex items-center justify-between">
            <h3 className="text-xs font-medium tracking-wide text-muted uppercase">Signal {index + 1}</h3>
            <Button
              variant="quiet"
              size="small"
              icon={Trash2}
              aria-label={`Remove signal ${index + 1}`}
              onClick={() => remove(index)}
            />
          </div>
          <FieldGrid>
            <TextField name={`signals.${index}.type`} label="Type" placeholder="approval" />
            <TextField name={`signals.${index}.source`} label="Source" placeholder="review-queue" />
            <TextField name={`signals.${index}.actor`} label="Actor" optional />
            <TextField
              name={`signals.${index}.status`}
              label="Status"
              placeholder="ok"
              suggestions={["ok", "error", "pending", "skipped"]}
              optional
            />
            <TextAreaField
              name={`signals.${index}.payload`}
              label="Payload"
              placeholder='{"ticket": 4711}'
              rows={2}
              isCode
              optional
            />
          </FieldGrid>
        </div>
      ))}
      <div className="p-4">
        <Button icon={Plus} onClick={() => append(BLANK)}>
          Add a signal
        </Button>
      </div>
    </Card>
  );
}
