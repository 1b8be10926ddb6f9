"use client";

import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import type { ReactNode } from "react";
import { Button } from "./button";

interface DialogProps {
  trigger: ReactNode;
  title: string;
  description: string;
  /** Mounted while the dialog is open, so it starts afresh each time. */
  children: ReactNode;
}

export function Dialog({ trigger, title, description, children }: DialogProps): ReactNode {
  return (
    <Radix.Root>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 overflow-y-auto bg-scrim p-4">
          <Radix.Content
            // A stray click must not lose typed input, or a secret that is shown only once.
            onInteractOutside={(event) => event.preventDefault()}
            className="relative mx-auto mt-[8vh] max-w-lg rounded-xl border bg-surface p-5 shadow-float sm:p-6"
          >
            <Radix.Title className="pr-8 text-lg font-semibold tracking-tight">{title}</Radix.Title>
            <Radix.Description className="mt-1 mb-5 text-muted">{description}</Radix.Description>
            {children}
            <Radix.Close asChild>
              <Button variant="quiet" icon={X} aria-label="Close" className="absolute top-3 right-3" />
            </Radix.Close>
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}

export function DialogClose({ children }: { children: ReactNode }): ReactNode {
  return <Radix.Close asChild>{children}</Radix.Close>;
}
