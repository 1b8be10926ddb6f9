"use client";

import { ListPlus, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { useFieldArray, useFormState } from "react-hook-form";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Dialog, DialogClose } from "@/components/ui/dialog";
import type { SignalReference } from "@/lib/formats/evidence/signals";
import { SignalPicker, type PickedSignal } from "./signal-picker";

type Values = { storedSignals: PickedSignal[] };

export function StoredSignalFields({ project }: { project: string }): ReactNode {
  const { fields, append, remove } = useFieldArray<Values>({ name: "storedSignals" });
  const { errors } = useFormState<Values>({ name: "storedSignals" });
  const positionOf = (wanted: SignalReference): number =>
    fields.findIndex(({ reference }) => JSON.stringify(reference) === JSON.stringify(wanted));
  const toggle = (signal: PickedSignal): void => {
    const position = positionOf(signal.reference);
    if (position < 0) append(signal, { shouldFocus: false });
    else remove(position);
  };

  return (
    <Card
      title="Stored signals"
      description="A copy of each is sealed in. The record then takes the highest classification among them."
    >
      <ol aria-label="Picked signals">
        {fields.map(({ id, label }, position) => {
          const reason = errors.storedSignals?.[position]?.message;
          return (
            <li key={id} className="flex items-center gap-3 border-b py-2 pr-3 pl-4">
              <div className="min-w-0 flex-1">
                <p className="truncate">{label}</p>
                {reason && (
                  <p role="alert" className="text-xs font-medium text-bad">
                    This {reason}.
                  </p>
                )}
              </div>
              <Button
                variant="quiet"
                size="small"
                icon={Trash2}
                aria-label={`Remove ${label}`}
                onClick={() => remove(position)}
              />
            </li>
          );
        })}
      </ol>
      <div className="p-4">
        <Dialog
          trigger={<Button icon={ListPlus}>Pick stored signals</Button>}
          title="Pick stored signals"
          description="Newest first. They are sealed in the order that you pick them."
        >
          <SignalPicker
            project={project}
            isPicked={(reference) => positionOf(reference) >= 0}
            onToggle={toggle}
          />
          <DialogClose>
            <Button variant="primary" className="mt-4">
              Done{fields.length > 0 && `: ${fields.length} picked`}
            </Button>
          </DialogClose>
        </Dialog>
      </div>
    </Card>
  );
}
