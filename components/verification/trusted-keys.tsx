"use client";

import { KeyRound, X } from "lucide-react";
import { useRef, useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { readKeyDocuments, type KeyDocument } from "@/lib/formats/cer/key-document";
import { describeProblem } from "@/lib/formats/problems";

interface TrustedKeysProps {
  serverKeys: KeyDocument;
  added: KeyDocument[];
  onChange: (added: KeyDocument[]) => void;
}

/** Whose signatures count. Keys are chosen by the reader, and never taken from the record. */
export function TrustedKeys({ serverKeys, added, onChange }: TrustedKeysProps): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const [error, setError] = useState<string>();

  async function add(file: File): Promise<void> {
    const documents = readKeyDocuments(new Uint8Array(await file.arrayBuffer()));
    if (documents.ok) onChange([...added, ...documents.value]);
    setError(
      documents.ok
        ? undefined
        : `${file.name} is not a key document: ${documents.problems.map(describeProblem).join("; ")}`,
    );
  }

  return (
    <div className="border-t bg-canvas/60 px-4 py-3">
      <div className="flex flex-wrap items-center gap-2">
        <p className="mr-auto text-muted">
          Trusting this server, <code className="text-xs">{serverKeys.nodeId}</code>
        </p>
        {added.map((document, position) => (
          <Button
            key={position}
            size="small"
            icon={X}
            aria-label={`Stop trusting ${document.nodeId}`}
            onClick={() => onChange(added.toSpliced(position, 1))}
          >
            <span className="max-w-48 truncate">{document.nodeId}</span>
          </Button>
        ))}
        <Button size="small" icon={KeyRound} onClick={() => picker.current?.click()}>
          Trust other keys
        </Button>
        <input
          ref={picker}
          type="file"
          hidden
          aria-label="Key document"
          onChange={({ target }) => {
            const [file] = target.files ?? [];
            if (file) void add(file);
            target.value = "";
          }}
        />
      </div>
      <div role="alert">
        {error && <p className="mt-2 text-xs font-medium text-bad wrap-anywhere">{error}</p>}
      </div>
    </div>
  );
}
