"use client";

import { useMutation } from "@tanstack/react-query";
import { clsx } from "clsx";
import { Search } from "lucide-react";
import { useState, type ReactNode } from "react";
import { UNREACHABLE } from "@/components/data/request";
import { CONTROL } from "@/components/forms/field";
import { Button } from "@/components/ui/button";
import { normaliseHash } from "@/lib/formats/cer/bundle";

/** As text, because parsing would hide what only the text shows. */
async function fetchPublished(typed: string): Promise<string> {
  // People paste the whole public link too.
  const hash = normaliseHash(
    typed
      .trim()
      .replace(/^.*\/c\//, "")
      .replace(/%3A/i, ":"),
  );
  if (!hash) throw new Error("A certificate hash has 64 hex digits, with or without sha256: in front.");
  const response = await fetch(`/v1/cer/public?certificate_hash=${hash}`).catch(() => {
    throw new Error(UNREACHABLE);
  });
  if (response.status === 404) throw new Error("No record with this hash is published on this server.");
  if (!response.ok) throw new Error(`The server answered with status ${response.status}. Try again shortly.`);
  return response.text();
}

export function HashLookup({ onFound }: { onFound: (text: string) => void }): ReactNode {
  const [hash, setHash] = useState("");
  const { mutate, isPending, error } = useMutation({
    mutationFn: fetchPublished,
    onSuccess: onFound,
    networkMode: "always",
  });
  return (
    <form
      className="px-4 pb-4"
      onSubmit={(event) => {
        event.preventDefault();
        mutate(hash);
      }}
    >
      <div className="flex gap-2">
        <input
          aria-label="Certificate hash"
          aria-invalid={error ? true : undefined}
          aria-describedby="lookup-error"
          placeholder="…or a published hash"
          spellCheck={false}
          autoComplete="off"
          value={hash}
          onChange={({ target }) => setHash(target.value)}
          className={clsx(CONTROL, "h-9")}
        />
        <Button type="submit" icon={Search} isBusy={isPending}>
          Look up
        </Button>
      </div>
      <div id="lookup-error" role="alert">
        {error && <p className="mt-1.5 text-xs font-medium text-bad">{error.message}</p>}
      </div>
    </form>
  );
}
