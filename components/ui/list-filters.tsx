"use client";

import { clsx } from "clsx";
import { ChevronDown } from "lucide-react";
import { useEffect, useEffectEvent, useState, type ReactNode } from "react";
import { CONTROL } from "@/components/forms/field";
import { SearchInput } from "./search-input";
import { useHydrated } from "./use-hydrated";

const PAUSE_MS = 250;

/** Null is no filter. */
interface FilterProps<Value> {
  label: string;
  value: Value | null;
  onChange: (value: Value | null) => void;
}

/** Reports once the typing pauses, so that a keystroke re-renders only the box. */
export function SearchBox({
  label,
  placeholder,
  value,
  onChange,
}: FilterProps<string> & { placeholder: string }): ReactNode {
  const [draft, setDraft] = useState<string>();
  const commit = useEffectEvent((text: string) => {
    onChange(text || null);
    setDraft(undefined);
  });
  useEffect(() => {
    if (draft === undefined) return;
    const timer = setTimeout(() => commit(draft), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [draft]);

  return (
    <SearchInput
      aria-label={label}
      placeholder={placeholder}
      disabled={!useHydrated()}
      value={draft ?? value ?? ""}
      onChange={({ target }) => setDraft(target.value)}
      className="h-9 grow basis-64"
    />
  );
}

type FilterSelectProps<Value> = FilterProps<Value> & {
  all: string;
  choices: (readonly [value: Value, title: string])[];
};

export function FilterSelect<Value extends string>({
  label,
  all,
  choices,
  value,
  onChange,
}: FilterSelectProps<Value>): ReactNode {
  return (
    <div className="relative max-w-56 max-sm:grow">
      <select
        aria-label={label}
        disabled={!useHydrated()}
        value={value ?? ""}
        onChange={({ target }) => onChange((target.value || null) as Value | null)}
        className={clsx(CONTROL, "h-9 appearance-none truncate pr-8")}
      >
        <option value="">{all}</option>
        {choices.map(([choice, title]) => (
          <option key={choice} value={choice}>
            {title}
          </option>
        ))}
      </select>
      <ChevronDown aria-hidden className="pointer-events-none absolute top-2.5 right-2.5 size-4 text-muted" />
    </div>
  );
}
