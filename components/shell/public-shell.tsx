import type { ReactNode } from "react";
import { paths } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { Logo } from "./logo";
import { ThemeMenu } from "./theme-menu";

/** The frame of every page outside a project. */
export function PublicShell({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <header className="border-b bg-surface">
        <div className="mx-auto flex h-14 max-w-360 items-center justify-between px-4 sm:px-8">
          <Logo />
          <nav aria-label="Site" className="flex items-center print:hidden">
            <ButtonLink href={paths.verify} variant="quiet" className="max-sm:px-2">
              Verify
            </ButtonLink>
            <ButtonLink href={paths.apiReference} variant="quiet" className="max-sm:hidden">
              API
            </ButtonLink>
            <ButtonLink href={paths.home} variant="quiet" className="max-sm:px-2">
              Dashboard
            </ButtonLink>
            <ThemeMenu />
          </nav>
        </div>
      </header>
      <main className="mx-auto max-w-360 px-4 py-8 sm:px-8">{children}</main>
    </>
  );
}
