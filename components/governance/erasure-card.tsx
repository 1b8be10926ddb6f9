"use client";

import { useState, type ReactNode } from "react";
import { useWatch } from "react-hook-form";
import { countOf } from "@/components/format";
import type { Action } from "@/components/forms/action-result";
import { SelectField, TextField } from "@/components/forms/fields";
import { FieldGrid, Form } from "@/components/forms/form";
import { useActionForm } from "@/components/forms/use-action-form";
import { paths } from "@/components/paths";
import { Card } from "@/components/ui/card";
import { Link } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";
import { ErasureInput, ErasureTarget, type Erasure } from "@/lib/governance/schemas";

const TARGETS: Record<ErasureTarget["kind"], { choice: string; label: string; keptIn: string }> = {
  subject: { choice: "A subject’s observations", label: "Subject", keptIn: "Their signals stay sealed in" },
  trace: { choice: "A trace", label: "Trace id", keptIn: "Its model calls stay in" },
  record: { choice: "A record’s content", label: "Certificate hash", keptIn: "" },
};

function inWords({ removed }: Erasure): string {
  return Object.entries(removed)
    .filter(([, count], position) => count > 0 || position === 0)
    .map(([name, count]) => countOf(count, name.replace(/[A-Z]/g, " $&").toLowerCase().slice(0, -1)))
    .join(" and ");
}

interface ErasureCardProps {
  project: string;
  /** Chosen on another page. */
  target: ErasureTarget | undefined;
  isHeld: boolean;
  preview: Action<Erasure>;
  erase: Action<Erasure>;
}

type Previewed = ErasureTarget & { erasure: Erasure };

function Confirmation({
  project,
  previewed,
  isHeld,
  erase,
}: ErasureCardProps & { previewed: Previewed }): ReactNode {
  const { kind, id } = previewed;
  const form = useActionForm({
    schema: ErasureInput,
    defaultValues: { kind, id, reason: "" },
    action: erase,
  });
  const erasure = form.result ?? previewed.erasure;
  const isEmpty = Object.values(erasure.removed).every((count) => count === 0);
  const title = form.result
    ? `Erased ${inWords(erasure)}`
    : isEmpty
      ? "No observation has this subject"
      : `This erases ${inWords(erasure)}`;
  return (
    <div className="mt-5 space-y-4 border-t pt-5">
      <div role="status">
        <Notice tone={form.result ? "good" : isEmpty ? "neutral" : "warn"} title={title}>
          {isEmpty &&
            (id === id.trim()
              ? "A subject must match in full, and in the same case. "
              : "What you entered begins or ends with a space, which counts as part of a subject. ")}
          {kind === "record" &&
            "Its hash, receipt and log entry stay. So does its trace, if it has one, which may hold the same content."}
          {erasure.records.length > 0 && (
            <>
              {TARGETS[kind].keptIn} {countOf(erasure.records.length, "record")}, until you erase each:
              <ul aria-label="Records that keep a copy" className="mt-1 max-h-64 space-y-1 overflow-y-auto">
                {erasure.records.map(({ certificateHash, executionId }) => (
                  <li key={certificateHash}>
                    <Link href={paths.record(project, certificateHash)} target="_blank" className="underline">
                      {executionId}
                    </Link>
                  </li>
                ))}
              </ul>
            </>
          )}
        </Notice>
      </div>
      {!form.result &&
        !isEmpty &&
        (isHeld ? (
          <p className="text-muted">Nothing can be erased until the legal hold is lifted.</p>
        ) : (
          <Form form={form} submitLabel="Erase for good" isDestructive>
            <TextField
              name="reason"
              label="Reason"
              hint="It stays in the audit trail, so name the request and not the person."
            />
          </Form>
        ))}
    </div>
  );
}

export function ErasureCard(props: ErasureCardProps): ReactNode {
  const [previewed, setPreviewed] = useState<Previewed>();
  const form = useActionForm<ErasureTarget, Erasure>({
    schema: ErasureTarget,
    defaultValues: props.target ?? { kind: "subject", id: "" },
    async action(target) {
      setPreviewed(undefined);
      const outcome = await props.preview(target);
      if (outcome.success) setPreviewed({ ...target, erasure: outcome.data });
      return outcome;
    },
  });
  const { kind = "subject", id } = useWatch({ control: form.fields.control });
  return (
    <Card title="Erasure" description="You see what would go before anything does." padded>
      <Form form={form} submitLabel="Preview erasure">
        <FieldGrid>
          <SelectField
            name="kind"
            label="What to erase"
            choices={ErasureTarget.shape.kind.options.map((one) => [one, TARGETS[one].choice])}
          />
          <TextField name="id" label={TARGETS[kind].label} />
        </FieldGrid>
      </Form>
      {previewed?.kind === kind && previewed.id === id && <Confirmation {...props} previewed={previewed} />}
    </Card>
  );
}
