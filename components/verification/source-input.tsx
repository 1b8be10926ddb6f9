"use client";

import { clsx } from "clsx";
import type { ReactNode } from "react";
import { CONTROL } from "@/components/forms/field";
import { DropZone } from "@/components/ui/drop-zone";
import { formatBytes } from "@/lib/formats/text";

/** Far beyond any record, and still within what a tab can hold. */
const LARGEST_FILE = 128 * 1024 * 1024;

export type Source = { text: string; file?: never } | { file: File; bytes?: Uint8Array; refusal?: string };

export const NO_SOURCE: Source = { text: "" };

export function contentOf(source: Source): string | Uint8Array | undefined {
  if (source.file) return source.bytes;
  // A log proof is signed down to its last newline, which pasting often drops.
  return source.text.trim() ? `${source.text.trim()}\n` : undefined;
}

async function readFile(file: File): Promise<Source> {
  if (file.size > LARGEST_FILE)
    return { file, refusal: `The file is over ${formatBytes(LARGEST_FILE)}, too large to check here.` };
  return file.arrayBuffer().then(
    (buffer) => ({ file, bytes: new Uint8Array(buffer) }),
    () => ({ file, refusal: "The file could not be read. Is it a folder?" }),
  );
}

interface SourceInputProps {
  label: string;
  prompt: string;
  source: Source;
  onChange: (source: Source) => void;
}

export function SourceInput({ label, prompt, source, onChange }: SourceInputProps): ReactNode {
  return (
    <div className="grid gap-x-4 gap-y-3 p-4 sm:grid-cols-2">
      <DropZone
        aria-label={`${label} file`}
        prompt={prompt}
        file={source.file}
        onFile={(file) => void readFile(file).then(onChange)}
      />
      <textarea
        aria-label={`${label} text`}
        placeholder="…or paste it here"
        spellCheck={false}
        value={source.file ? "" : source.text}
        onChange={({ target }) => onChange({ text: target.value })}
        className={clsx(CONTROL, "min-h-28 py-2 font-mono sm:text-xs/5")}
      />
      {source.file && source.refusal && (
        <p role="alert" className="font-medium text-bad sm:col-span-2">
          {source.refusal}
        </p>
      )}
    </div>
  );
}
