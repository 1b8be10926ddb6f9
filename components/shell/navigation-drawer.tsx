"use client";

import { Menu, X } from "lucide-react";
import { usePathname } from "next/navigation";
import { Dialog } from "radix-ui";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";

/** The sidebar on a narrow screen. Its key closes it when the page changes. */
export function NavigationDrawer({ children }: { children: ReactNode }): ReactNode {
  return (
    <Dialog.Root key={usePathname()}>
      <Dialog.Trigger asChild>
        <Button variant="quiet" icon={Menu} aria-label="Open navigation" />
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-40 bg-scrim" />
        <Dialog.Content
          aria-describedby={undefined}
          className="fixed inset-y-0 left-0 z-40 w-72 border-r bg-surface shadow-float"
        >
          <Dialog.Title className="sr-only">Navigation</Dialog.Title>
          {children}
          <Dialog.Close asChild>
            <Button
              variant="quiet"
              icon={X}
              aria-label="Close navigation"
              className="absolute top-2.5 right-2"
            />
          </Dialog.Close>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
