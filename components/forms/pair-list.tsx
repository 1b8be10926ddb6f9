"use client";

import { Plus, X } from "lucide-react";
import { useRef, type ReactNode } from "react";
import { useFieldArray } from "react-hook-form";
import { Button } from "@/components/ui/button";
import { TextField } from "./fields";

interface PairListProps {
  name: string;
  /** What one pair is, in lower case. */
  noun: string;
  parts: { key: string; placeholder: string }[];
}

/** A repeating group of a few short texts. */
export function PairList({ name, noun, parts }: PairListProps): ReactNode {
  const { fields, append, remove } = useFieldArray({ name });
  const addButton = useRef<HTMLButtonElement>(null);
  const title = noun.charAt(0).toUpperCase() + noun.slice(1);
  return (
    <div className="space-y-3 sm:col-span-full">
      {fields.map(({ id }, index) => (
        <div key={id} className="grid grid-cols-[1fr_1fr_auto] items-start gap-2">
          {parts.map(({ key, placeholder }) => (
            <TextField
              key={key}
              name={`${name}.${index}.${key}`}
              label={`${title} ${index + 1} ${key}`}
              placeholder={placeholder}
            />
          ))}
          <Button
            variant="quiet"
            icon={X}
            aria-label={`Remove ${noun} ${index + 1}`}
            className="mt-6.5"
            onClick={() => {
              remove(index);
              addButton.current?.focus();
            }}
          />
        </div>
      ))}
      <Button
        ref={addButton}
        size="small"
        icon={Plus}
        onClick={() => append(Object.fromEntries(parts.map(({ key }) => [key, ""])))}
      >
        Add {noun}
      </Button>
    </div>
  );
}
