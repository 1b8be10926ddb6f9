"use client";

import { Search } from "lucide-react";
import { Dialog } from "radix-ui";
import { createContext, useContext, useEffect, useRef, useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { useHydrated } from "@/components/ui/use-hydrated";
import { SearchBox, type SearchScope } from "./search-box";

const SetOpen = createContext<(isOpen: boolean) => void>(() => {});

/** One palette for the page, opened by Ctrl-K, Cmd-K or any `SearchButton` inside it. */
export function SearchPalette({ children, ...scope }: SearchScope & { children: ReactNode }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const opener = useRef<Element>(null);
  useEffect(() => {
    const toggle = (event: KeyboardEvent): void => {
      if (
        !(event.ctrlKey || event.metaKey) ||
        event.shiftKey ||
        event.altKey ||
        event.key?.toLowerCase() !== "k"
      )
        return;
      event.preventDefault();
      setOpen((was) => !was);
    };
    window.addEventListener("keydown", toggle);
    return () => window.removeEventListener("keydown", toggle);
  }, []);

  return (
    <SetOpen value={setOpen}>
      {children}
      <Dialog.Root open={isOpen} onOpenChange={setOpen}>
        <Dialog.Portal>
          <Dialog.Overlay className="fixed inset-0 z-50 bg-scrim p-3">
            <Dialog.Content
              aria-describedby={undefined}
              // It has no one trigger for the focus to go back to.
              onOpenAutoFocus={() => void (opener.current = document.activeElement)}
              onCloseAutoFocus={() => opener.current instanceof HTMLElement && opener.current.focus()}
              className="mx-auto max-w-2xl overflow-hidden rounded-xl border bg-surface shadow-float sm:mt-[10vh]"
            >
              <Dialog.Title className="sr-only">Search</Dialog.Title>
              <SearchBox {...scope} onDone={() => setOpen(false)} />
            </Dialog.Content>
          </Dialog.Overlay>
        </Dialog.Portal>
      </Dialog.Root>
    </SetOpen>
  );
}

export function SearchButton({ isCompact }: { isCompact?: boolean }): ReactNode {
  const setOpen = useContext(SetOpen);
  const isHydrated = useHydrated();
  const button = {
    "aria-keyshortcuts": "Control+K Meta+K",
    disabled: !isHydrated,
    onClick: () => setOpen(true),
  };
  if (isCompact) return <Button variant="quiet" icon={Search} aria-label="Find anything" {...button} />;
  return (
    <button
      type="button"
      {...button}
      className="flex h-9 shrink-0 items-center gap-2.5 rounded-lg border bg-canvas px-2.5 text-muted hover:border-line-strong"
    >
      <Search aria-hidden className="size-4" />
      Find anything
      <kbd aria-hidden className="ml-auto font-sans text-xs max-lg:hidden">
        {isHydrated && /Mac|iPad/.test(navigator.userAgent) ? "⌘ K" : "Ctrl K"}
      </kbd>
    </button>
  );
}
