"use client";

import { clsx } from "clsx";
import { ChevronDown } from "lucide-react";
import { useId, type ComponentProps, type ReactNode } from "react";
import { useController } from "react-hook-form";
import { DropZone } from "@/components/ui/drop-zone";
import { CONTROL, Field, type FieldProps } from "./field";

type TextFieldProps = FieldProps &
  Pick<ComponentProps<"input">, "type" | "placeholder" | "autoComplete"> & {
    suggestions?: readonly string[];
  };

export function TextField({
  type,
  placeholder,
  autoComplete = "off",
  suggestions,
  ...field
}: TextFieldProps): ReactNode {
  const listId = useId();
  return (
    <Field {...field}>
      {(control) => (
        <>
          <input
            {...control}
            {...{ type, placeholder, autoComplete }}
            list={suggestions && listId}
            spellCheck={false}
            autoCapitalize="none"
            className={clsx(CONTROL, "h-9")}
          />
          {suggestions && (
            <datalist id={listId}>
              {suggestions.map((value) => (
                <option key={value} value={value} />
              ))}
            </datalist>
          )}
        </>
      )}
    </Field>
  );
}

type TextAreaFieldProps = FieldProps & { rows?: number; placeholder?: string; isCode?: boolean };

export function TextAreaField({ rows = 3, placeholder, isCode, ...field }: TextAreaFieldProps): ReactNode {
  return (
    <Field wide {...field}>
      {(control) => (
        <textarea
          {...control}
          {...{ rows, placeholder }}
          spellCheck={!isCode}
          className={clsx(CONTROL, "py-2", isCode && "font-mono sm:text-xs/5")}
        />
      )}
    </Field>
  );
}

export type Choice = readonly [value: string, label: string];

export function SelectField({ choices, ...field }: FieldProps & { choices: readonly Choice[] }): ReactNode {
  return (
    <Field {...field}>
      {(control) => (
        <div className="relative">
          <select {...control} className={clsx(CONTROL, "h-9 appearance-none pr-8")}>
            {choices.map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
          <ChevronDown
            aria-hidden
            className="pointer-events-none absolute top-2.5 right-2.5 size-4 text-muted"
          />
        </div>
      )}
    </Field>
  );
}

export function CheckboxField({ name, label, hint, affects }: FieldProps): ReactNode {
  const id = useId();
  const {
    field: { value, ...control },
  } = useController({ name, rules: { deps: affects } });
  return (
    <div className="flex gap-2.5 sm:col-span-full">
      <input
        {...control}
        id={id}
        type="checkbox"
        checked={value === true}
        aria-describedby={`${id}-note`}
        className="mt-0.5 size-4 shrink-0 accent-solid"
      />
      <div>
        <label htmlFor={id} className="font-medium">
          {label}
        </label>
        <p id={`${id}-note`} className="text-xs text-muted">
          {hint}
        </p>
      </div>
    </div>
  );
}

export function FileField({ prompt, ...field }: FieldProps & { prompt: string }): ReactNode {
  return (
    <Field wide {...field}>
      {({ value, onChange, ...control }) => (
        <DropZone {...control} file={value as File | undefined} onFile={onChange} prompt={prompt} />
      )}
    </Field>
  );
}
