"use client";

import { useQueryStates } from "nuqs";
import { useRef, type ReactNode } from "react";
import { z } from "zod";
import { Form } from "@/components/forms/form";
import { TimeField } from "@/components/forms/time-field";
import { useActionForm } from "@/components/forms/use-action-form";
import { Dialog, DialogClose } from "@/components/ui/dialog";
import { useHydrated } from "@/components/ui/use-hydrated";
import { InstantText } from "@/lib/formats/time";
import { RANGES } from "@/lib/overview/schemas";
import type { Span } from "./links";
import { overviewView } from "./queries";

const CHOICE =
  "h-7 rounded-md px-2.5 font-medium text-muted hover:text-ink aria-[current=true]:bg-accent-soft aria-[current=true]:text-accent";

const RangeForm = z
  .object({ from: InstantText, to: InstantText })
  .refine(({ from, to }) => !(Date.parse(from) > Date.parse(to)), {
    path: ["to"],
    error: "must not be before From",
  });

const toTheSecond = (time: string): string => time.replace(/\.\d+Z$/, "Z");

function CustomRange({ shown, onChoose }: { shown: Span; onChoose: (span: Span) => void }): ReactNode {
  const close = useRef<HTMLButtonElement>(null);
  const form = useActionForm({
    schema: RangeForm,
    defaultValues: { from: toTheSecond(shown.from), to: toTheSecond(shown.to) },
    action: async (typed: Span) => ({ success: true, data: typed }),
    onSuccess: (span: Span) => {
      onChoose(span);
      close.current?.click();
    },
  });
  return (
    <Form form={form} submitLabel="Show">
      <TimeField name="from" label="From" />
      <TimeField name="to" label="To" />
      <DialogClose>
        <button ref={close} type="button" hidden />
      </DialogClose>
    </Form>
  );
}

export function RangePicker({ shown }: { shown: Span }): ReactNode {
  const [{ last, from, to }, setView] = useQueryStates(overviewView, { history: "push" });
  const isCustom = Boolean(from && to);
  const button = { type: "button", className: CHOICE, disabled: !useHydrated() } as const;
  return (
    <div role="group" aria-label="Time range" className="flex rounded-lg border bg-surface p-1 shadow-card">
      {RANGES.map((name) => (
        <button
          key={name}
          {...button}
          aria-current={!isCustom && name === last}
          onClick={() => setView({ last: name, from: null, to: null, exact: null })}
        >
          {name === "all" ? "All" : name}
        </button>
      ))}
      <Dialog
        title="Custom range"
        description="It is widened to whole minutes."
        trigger={
          <button {...button} aria-current={isCustom}>
            Custom
          </button>
        }
      >
        <CustomRange shown={shown} onChoose={(span) => void setView({ ...span, last: null, exact: null })} />
      </Dialog>
    </div>
  );
}
