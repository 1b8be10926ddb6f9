"use client";

import { clsx } from "clsx";
import { ChevronDown, Search, X } from "lucide-react";
import { useEffect, useEffectEvent, useId, useState, type ReactNode } from "react";
import { useDebounced } from "@/components/data/use-debounced";
import { CONTROL } from "@/components/forms/field";
import type { Choice } from "@/components/forms/fields";
import { Button } from "@/components/ui/button";

export function FilterBar({ children, end }: { children?: ReactNode; end?: ReactNode }): ReactNode {
  return (
    <div className="mb-4 flex flex-wrap items-center gap-2">
      {children}
      {end && <div className="ml-auto flex gap-2">{end}</div>}
    </div>
  );
}

interface FilterProps<Value> {
  label: string;
  /** Null when nothing is filtered. */
  value: Value | null;
  onChange: (value: Value | null) => void;
}

/** Applies its text at each pause in typing. */
export function TextFilter({
  label,
  value,
  onChange,
  suggestions,
}: FilterProps<string> & { suggestions?: string[] }): ReactNode {
  const listId = useId();
  const [typed, setTyped] = useState(value ?? "");
  const [followed, setFollowed] = useState(value);
  const settled = useDebounced(typed.trim()) || null;
  // The URL can change under it, as by the Back button.
  if (value !== followed) {
    setFollowed(value);
    if (value !== settled) setTyped(value ?? "");
  }
  const apply = useEffectEvent((text: string | null) => text !== value && onChange(text));
  useEffect(() => void apply(settled), [settled]);

  return (
    <div className="relative min-w-40 flex-1 sm:max-w-64">
      <Search aria-hidden className="pointer-events-none absolute top-2.5 left-2.5 size-4 text-muted" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={512}
        list={suggestions && listId}
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
        className={clsx(CONTROL, "h-9 pl-8")}
      />
      {suggestions && (
        <datalist id={listId}>
          {suggestions.map((suggestion) => (
            <option key={suggestion} value={suggestion} />
          ))}
        </datalist>
      )}
    </div>
  );
}

export function SelectFilter<Value extends string>({
  label,
  value,
  onChange,
  choices,
  none,
}: FilterProps<Value> & { choices: readonly Choice[]; none: string }): ReactNode {
  return (
    <div className="relative max-w-52">
      <select
        aria-label={label}
        value={value ?? ""}
        onChange={({ target }) => onChange((target.value || null) as Value | null)}
        className={clsx(CONTROL, "h-9 appearance-none truncate pr-8")}
      >
        {[["", none] as const, ...choices].map(([option, title]) => (
          <option key={option} value={option}>
            {title}
          </option>
        ))}
      </select>
      <ChevronDown aria-hidden className="pointer-events-none absolute top-2.5 right-2.5 size-4 text-muted" />
    </div>
  );
}

/** A filter that was set by a link or a click, and can only be taken off. */
export function FilterChip({ children, onRemove }: { children: ReactNode; onRemove: () => void }): ReactNode {
  return (
    <Button size="small" icon={X} className="max-w-full" onClick={onRemove}>
      <span className="sr-only">Remove </span>
      <span className="truncate">{children}</span>
    </Button>
  );
}
