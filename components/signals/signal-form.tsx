"use client";

import type { Route } from "next";
import { useState, type ReactNode } from "react";
import { useWatch, type FieldValues } from "react-hook-form";
import { z } from "zod";
import { Form } from "@/components/forms/form";
import type { ActionForm } from "@/components/forms/use-action-form";
import { Card } from "@/components/ui/card";
import { CopyButton } from "@/components/ui/copy-button";
import { Link } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";
import { useHydrated } from "@/components/ui/use-hydrated";
import { describeProblem } from "@/lib/formats/problems";
import { valueAt } from "@/lib/formats/sources/fields";
import type { Submitted } from "@/lib/signals/schemas";
import { curlCommand } from "./curl";

/** As much as is valid so far: a field that is not is left out. */
function parseLeniently(schema: z.core.$ZodType, typed: unknown): unknown {
  if (schema instanceof z.ZodObject)
    return Object.fromEntries(
      Object.entries(schema.shape).map(([key, member]) => [key, parseLeniently(member, valueAt(typed, key))]),
    );
  if (schema instanceof z.ZodArray && Array.isArray(typed))
    return typed.map((item) => parseLeniently(schema.element, item));
  return z.safeParse(schema, typed).data;
}

interface SignalFormProps<Values extends FieldValues, Parsed> {
  form: ActionForm<Values, Submitted>;
  schema: z.ZodType<Parsed, Values>;
  /** The same function that the operation makes the signal with. */
  build: (parsed: Parsed, now: string) => object;
  submitLabel: string;
  stored: { title: string; linkText: string; href: (id: string) => Route };
  children: ReactNode;
}

function Preview<Values extends FieldValues, Parsed>({
  form,
  schema,
  build,
}: Pick<SignalFormProps<Values, Parsed>, "form" | "schema" | "build">): ReactNode {
  const typed = useWatch({ control: form.fields.control });
  const [openedAt] = useState(() => new Date().toISOString());
  // The form's ids and times are made anew in the browser, and so differ from the server's.
  if (!useHydrated()) return null;
  const signal = build(parseLeniently(schema, typed) as Parsed, openedAt);
  const json = JSON.stringify(signal, null, 2);
  return (
    <Card
      title="Preview"
      className="xl:sticky xl:top-12"
      actions={
        <>
          <span className="flex items-center text-xs text-muted">
            JSON <CopyButton text={json} label="JSON" />
          </span>
          <span className="flex items-center text-xs text-muted">
            curl{" "}
            <CopyButton text={curlCommand(`${location.origin}/api/v1/signals`, signal)} label="as curl" />
          </span>
        </>
      }
    >
      <pre
        role="region"
        tabIndex={0}
        aria-label="JSON preview"
        className="max-h-[75vh] overflow-y-auto p-4 text-xs/5 whitespace-pre-wrap wrap-anywhere -outline-offset-2"
      >
        {json}
      </pre>
    </Card>
  );
}

/** What the three forms share: the JSON that they will send, and what became of it. */
export function SignalForm<Values extends FieldValues, Parsed>({
  submitLabel,
  stored,
  children,
  ...preview
}: SignalFormProps<Values, Parsed>): ReactNode {
  const { result } = preview.form;
  const outcome = result && (
    <Notice
      tone={result.warnings.length > 0 ? "warn" : "good"}
      title={result.isRepeat ? "This was already stored" : stored.title}
    >
      {result.warnings.map((warning) => (
        <p key={warning.field}>{describeProblem(warning)}</p>
      ))}
      <Link href={stored.href(result.id)} className="text-link">
        {stored.linkText}
      </Link>
    </Notice>
  );
  return (
    <div className="grid grid-cols-1 items-start gap-5 xl:grid-cols-[minmax(0,3fr)_minmax(0,2fr)]">
      <Form form={preview.form} submitLabel={submitLabel} outcome={outcome}>
        {children}
      </Form>
      <Preview {...preview} />
    </div>
  );
}
