"use client";

import { clsx } from "clsx";
import { useId, type ReactNode } from "react";
import { useController, type ControllerRenderProps } from "react-hook-form";

export const CONTROL = clsx(
  "block w-full min-w-0 rounded-md border border-line-strong bg-surface px-2.5 shadow-card max-sm:text-base",
  "text-ellipsis placeholder:text-muted/70 focus-visible:-outline-offset-1 aria-invalid:border-bad aria-invalid:outline-bad",
);

export interface FieldProps {
  name: string;
  label: string;
  hint?: ReactNode;
  optional?: boolean;
  /** Fields whose rule reads this one, and so are checked again when it changes. */
  affects?: string[];
  /** Replaces the schema's reason, where the control knows better what is wrong. */
  betterReason?: string;
  /** Spans a `FieldGrid`. */
  wide?: boolean;
}

export type Control = ControllerRenderProps & {
  id: string;
  "aria-invalid": true | undefined;
  "aria-required": boolean;
  "aria-describedby": string;
};

/** A label, a hint and an error, tied to whichever control `children` draws. It alone re-renders on a keystroke. */
export function Field({
  children,
  ...props
}: FieldProps & { children: (control: Control) => ReactNode }): ReactNode {
  const { name, label, hint, optional, affects, betterReason, wide } = props;
  const id = useId();
  const { field, fieldState } = useController({ name, rules: { deps: affects } });
  const reason = fieldState.error && (betterReason ?? fieldState.error.message);
  return (
    <div className={clsx("min-w-0", wide && "sm:col-span-full")}>
      <div className="mb-1.5 flex items-baseline justify-between gap-2">
        <label htmlFor={id} className="font-medium">
          {label}
        </label>
        {optional && <span className="text-xs text-muted">Optional</span>}
      </div>
      {children({
        ...field,
        id,
        "aria-invalid": reason ? true : undefined,
        "aria-required": !optional,
        "aria-describedby": `${id}-note`,
      })}
      <div id={`${id}-note`} aria-live="polite" className="text-xs wrap-anywhere">
        {reason ? (
          // A reason in lower case reads on from the field's name.
          <p className="mt-1.5 font-medium text-bad">
            {/^[a-z]/.test(reason) ? `${label} ${reason}` : reason}
          </p>
        ) : (
          hint && <p className="mt-1.5 text-muted">{hint}</p>
        )}
      </div>
    </div>
  );
}
