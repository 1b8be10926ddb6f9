"use client";

import { clsx } from "clsx";
import { FileText, Upload } from "lucide-react";
import { useState, type ComponentProps, type ReactNode } from "react";
import { formatBytes } from "@/lib/formats/text";

type DropZoneProps = Omit<ComponentProps<"input">, "value"> & {
  file: File | undefined;
  onFile: (file: File) => void;
  /** What kind of file is wanted. */
  prompt: string;
};

/** A real file input under a larger face, so that it works by keyboard, click and drop alike. */
export function DropZone({ file, onFile, prompt, ...input }: DropZoneProps): ReactNode {
  const [isOver, setOver] = useState(false);
  const Icon = file ? FileText : Upload;
  return (
    <div
      onDragOver={(event) => {
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setOver(false);
        const [dropped] = event.dataTransfer.files;
        if (dropped) onFile(dropped);
      }}
      className={clsx(
        "relative flex flex-col items-center justify-center gap-1 rounded-lg border border-dashed px-4 py-7 text-center transition-colors",
        "outline-offset-2 outline-accent has-focus-visible:outline-2 has-aria-invalid:border-bad",
        isOver ? "border-accent bg-accent-soft" : "border-line-strong bg-canvas hover:bg-sunken",
      )}
    >
      <Icon aria-hidden className="mb-1 size-5 text-muted" />
      <p className="max-w-full truncate font-medium">
        {file ? file.name : "Drop a file here, or choose one"}
      </p>
      <p className="text-xs text-muted">
        {file ? `${formatBytes(file.size)} · drop or choose another to replace it` : prompt}
      </p>
      <input
        {...input}
        type="file"
        title=""
        className="absolute inset-0 size-full cursor-pointer opacity-0"
        onChange={({ target }) => {
          const [chosen] = target.files ?? [];
          if (chosen) onFile(chosen);
          // Otherwise choosing the same file again, after editing it, would do nothing.
          target.value = "";
        }}
      />
    </div>
  );
}
