"use client";

import {
  BadgeCheck,
  BookOpen,
  ChartLine,
  FileBadge,
  LayoutDashboard,
  ListTree,
  Radio,
  Settings,
  Target,
  Webhook,
  type LucideIcon,
} from "lucide-react";
import type { Route } from "next";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { paths } from "@/components/paths";
import { SearchButton } from "@/components/search/search-palette";
import { Link } from "@/components/ui/link";
import { Logo } from "./logo";
import { ProjectSwitcher, type ProjectSwitcherProps } from "./project-switcher";
import { ThemeMenu } from "./theme-menu";
import { UserMenu, type UserMenuProps } from "./user-menu";

export type SidebarProps = ProjectSwitcherProps & UserMenuProps & { mayAdminister: boolean };

function Item({
  href,
  icon: Icon,
  title,
  exact,
}: {
  href: Route;
  icon: LucideIcon;
  title: string;
  exact?: boolean;
}): ReactNode {
  const pathname = usePathname();
  const isCurrent = pathname === href || (!exact && pathname.startsWith(`${href}/`));
  return (
    <Link
      href={href}
      aria-current={isCurrent ? "page" : undefined}
      className="flex items-center gap-2.5 rounded-md px-2.5 py-2 font-medium text-muted hover:bg-sunken hover:text-ink aria-[current]:bg-accent-soft aria-[current]:text-accent"
    >
      <Icon aria-hidden className="size-4" />
      {title}
    </Link>
  );
}

export function Sidebar({ user, signOut, mayAdminister, ...switcher }: SidebarProps): ReactNode {
  const { slug } = switcher.project;
  return (
    <div className="flex h-full flex-col gap-3 overflow-y-auto p-3">
      <div className="flex h-8 shrink-0 items-center px-1.5">
        <Logo />
      </div>
      <ProjectSwitcher {...switcher} />
      <SearchButton />
      <nav aria-label="Project" className="flex flex-1 flex-col gap-0.5">
        <Item href={paths.project(slug)} icon={LayoutDashboard} title="Overview" exact />
        <Item href={paths.signals(slug)} icon={Radio} title="Signals" />
        <Item href={paths.streams(slug)} icon={ChartLine} title="Streams" />
        <Item href={paths.rootCauses(slug)} icon={Target} title="Root causes" />
        <Item href={paths.traces(slug)} icon={ListTree} title="Traces" />
        <Item href={paths.records(slug)} icon={FileBadge} title="Records" />
        <hr className="mx-2.5 my-2" />
        <Item href={paths.verify} icon={BadgeCheck} title="Verify a record" />
        <Item href={paths.apiReference} icon={BookOpen} title="API reference" />
        {mayAdminister && <Item href={paths.connections(slug)} icon={Webhook} title="Webhooks" />}
        {mayAdminister && <Item href={paths.settings(slug)} icon={Settings} title="Settings" />}
      </nav>
      <div className="flex items-center gap-1 border-t pt-3">
        <UserMenu user={user} signOut={signOut} />
        <ThemeMenu />
      </div>
    </div>
  );
}
