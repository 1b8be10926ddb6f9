import { FlaskConical } from "lucide-react";
import type { ReactNode } from "react";
import { SearchButton, SearchPalette } from "@/components/search/search-palette";
import { Logo } from "./logo";
import { NavigationDrawer } from "./navigation-drawer";
import { Sidebar, type SidebarProps } from "./sidebar";

export function AppShell({ children, ...sidebar }: SidebarProps & { children: ReactNode }): ReactNode {
  return (
    <SearchPalette project={sidebar.project.slug} mayAdminister={sidebar.mayAdminister}>
      <div className="min-h-dvh lg:grid lg:grid-cols-[15rem_minmax(0,1fr)]">
        <a
          href="#content"
          className="fixed top-2 left-2 z-50 rounded-md bg-solid px-3 py-2 text-on-solid not-focus:sr-only"
        >
          Skip to content
        </a>
        <aside className="border-r bg-surface max-lg:hidden">
          <div className="sticky top-0 h-dvh">
            <Sidebar {...sidebar} />
          </div>
        </aside>
        <header className="sticky top-0 z-30 flex h-14 items-center gap-2 border-b bg-surface px-2 lg:hidden">
          <NavigationDrawer>
            <Sidebar {...sidebar} />
          </NavigationDrawer>
          <Logo />
          <span className="ml-auto min-w-0 truncate px-2 text-muted">{sidebar.project.name}</span>
          <SearchButton isCompact />
        </header>
        <main id="content">
          {sidebar.project.isSample && (
            <p className="flex items-center justify-center gap-2 border-b bg-warn-soft px-4 py-1.5 text-xs text-warn">
              <FlaskConical aria-hidden className="size-3.5 shrink-0" />
              <span>
                <strong className="font-semibold">Sample data.</strong> A generated story, not real events.
              </span>
            </p>
          )}
          <div className="mx-auto max-w-360 px-4 py-6 sm:px-8 sm:py-8">{children}</div>
        </main>
      </div>
    </SearchPalette>
  );
}
