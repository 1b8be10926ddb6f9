"use client";

import { useRouter } from "next/navigation";
import { useState, type ReactNode } from "react";
import { useWatch } from "react-hook-form";
import { countOf } from "@/components/format";
import type { Action } from "@/components/forms/action-result";
import { TextField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { useActionForm } from "@/components/forms/use-action-form";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import {
  byKind,
  RETAINED_KINDS,
  RetentionForm,
  type RetainedKind,
  type RetentionPolicy,
  type RetentionPreview,
} from "@/lib/governance/schemas";

const KINDS: Record<RetainedKind, { label: string; noun: string; hint: string }> = {
  observations: { label: "Observations", noun: "observation", hint: "Days from their timestamp." },
  operational: {
    label: "Tickets and alerts",
    noun: "operational signal",
    hint: "Days from when they were last sent.",
  },
  context: { label: "Context sequences", noun: "context sequence", hint: "Days from their arrival." },
  traces: { label: "Traces", noun: "trace", hint: "Days from the arrival of the last span." },
  records: { label: "Records", noun: "record", hint: "Days from signing. Hash and receipt stay." },
};

interface RetentionCardProps {
  days: RetentionPolicy;
  isHeld: boolean;
  preview: Action<RetentionPreview>;
  save: Action<unknown>;
}

function Preview({ counts, isHeld }: { counts: RetentionPreview; isHeld: boolean }): ReactNode {
  const going = RETAINED_KINDS.filter((kind) => counts[kind] > 0).map((kind) =>
    countOf(counts[kind], KINDS[kind].noun),
  );
  if (going.length === 0) return <Notice tone="neutral" title="Nothing is that old yet" />;
  return (
    <Notice
      tone="warn"
      title={`Saving removes these for good, ${isHeld ? "once the hold is lifted" : "within minutes"}`}
    >
      {going.join(", ")}
    </Notice>
  );
}

/** Saves only the very periods whose effect has just been shown. */
export function RetentionCard({ days, isHeld, preview, save }: RetentionCardProps): ReactNode {
  const router = useRouter();
  const [shown, setShown] = useState<{ of: string; counts?: RetentionPreview }>();
  const describe = (values: Partial<Record<RetainedKind, string>>): string =>
    JSON.stringify(byKind((kind) => values[kind]));
  const form = useActionForm({
    schema: RetentionForm,
    defaultValues: byKind((kind) => String(days[kind] ?? "")),
    async action(values) {
      const of = describe(values);
      if (shown?.of === of && shown.counts) {
        const saved = await save(values);
        if (saved.success) setShown({ of });
        router.refresh();
        return saved;
      }
      const counted = await preview(values);
      if (counted.success) setShown({ of, counts: counted.data });
      return counted;
    },
  });
  const typed = describe(useWatch({ control: form.fields.control }));
  const current = shown?.of === typed ? shown : undefined;
  return (
    <Card
      title="Retention"
      description="How long each kind is kept. An empty field keeps it for ever."
      padded
    >
      <Form
        form={form}
        submitLabel={current?.counts ? "Save retention" : "Preview retention"}
        isDestructive={Object.values(current?.counts ?? {}).some((count) => count > 0)}
        outcome={
          current &&
          (current.counts ? (
            <Preview counts={current.counts} isHeld={isHeld} />
          ) : (
            <Notice tone="good" title="Retention is saved" />
          ))
        }
      >
        <div className="grid gap-4 sm:grid-cols-2 xl:grid-cols-3">
          {RETAINED_KINDS.map((kind) => (
            <TextField
              key={kind}
              name={kind}
              label={KINDS[kind].label}
              hint={KINDS[kind].hint}
              placeholder="For ever"
            />
          ))}
        </div>
      </Form>
    </Card>
  );
}
