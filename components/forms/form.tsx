"use client";

import { clsx } from "clsx";
import { useEffect, useRef, type ReactNode } from "react";
import { FormProvider, useFormState, type FieldValues } from "react-hook-form";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { useHydrated } from "@/components/ui/use-hydrated";
import type { ActionForm } from "./use-action-form";

interface FormProps<Values extends FieldValues> {
  form: ActionForm<Values>;
  submitLabel: string;
  /** For a form that fills a small panel. */
  wideButton?: boolean;
  /** Submitting removes something for good. */
  isDestructive?: boolean;
  /** Shown above the button, and announced. */
  outcome?: ReactNode;
  children: ReactNode;
}

export function Form<Values extends FieldValues>({
  form,
  submitLabel,
  wideButton,
  isDestructive,
  outcome,
  children,
}: FormProps<Values>): ReactNode {
  const element = useRef<HTMLFormElement>(null);
  const { submitCount } = useFormState({ control: form.fields.control });
  useEffect(() => {
    element.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [submitCount]);

  return (
    <FormProvider {...form.fields}>
      <form ref={element} method="post" noValidate onSubmit={form.submit}>
        {/* Until the script is there to keep it, anything typed would be lost. */}
        <fieldset disabled={!useHydrated()} className="min-w-0">
          <div className="space-y-4">{children}</div>
          <div role="alert">
            {form.error && (
              <Notice tone="bad" className="mt-4">
                {form.error}
              </Notice>
            )}
          </div>
          <div role="status">{outcome && <div className="mt-4">{outcome}</div>}</div>
          <Button
            type="submit"
            variant={isDestructive ? "danger" : "primary"}
            isBusy={form.isBusy}
            className={clsx("mt-5", wideButton && "w-full")}
            // A quick server can answer between the two clicks of a double click.
            onClick={(event) => event.detail > 1 && event.preventDefault()}
          >
            {submitLabel}
          </Button>
        </fieldset>
      </form>
    </FormProvider>
  );
}

/** Fields side by side where there is room. */
export function FieldGrid({ children }: { children: ReactNode }): ReactNode {
  return <div className="grid gap-4 sm:grid-cols-2">{children}</div>;
}
