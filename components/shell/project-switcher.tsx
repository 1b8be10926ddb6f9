"use client";

import { ChevronsUpDown, FlaskConical, Folder, Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { asWords } from "@/components/format";
import { paths } from "@/components/paths";
import { Menu, MenuItem, MenuSeparator } from "@/components/ui/menu";
import type { Membership, Project, Role } from "@/lib/access/schemas";

export interface ProjectSwitcherProps {
  project: Project & { role: Role };
  memberships: Membership[];
  mayCreateProjects: boolean;
}

export function ProjectSwitcher({
  project,
  memberships,
  mayCreateProjects,
}: ProjectSwitcherProps): ReactNode {
  const router = useRouter();
  const trigger = (
    <button
      type="button"
      className="flex items-center gap-2 rounded-lg border px-2.5 py-2 text-left shadow-card hover:bg-sunken"
    >
      <span className="sr-only">Switch project:</span>
      <span className="min-w-0 flex-1">
        <span className="block truncate font-medium">{project.name}</span>
        <span className="block text-xs text-muted">{asWords(project.role)}</span>
      </span>
      <ChevronsUpDown aria-hidden className="size-4 shrink-0 text-muted" />
    </button>
  );
  return (
    <Menu trigger={trigger}>
      {memberships.map(({ slug, name, isSample }) => (
        <MenuItem
          key={slug}
          icon={isSample ? FlaskConical : Folder}
          isChosen={slug === project.slug}
          onSelect={() => router.push(paths.project(slug))}
        >
          {name}
        </MenuItem>
      ))}
      {mayCreateProjects && (
        <>
          <MenuSeparator />
          <MenuItem icon={Plus} onSelect={() => router.push(paths.newProject)}>
            New project
          </MenuItem>
        </>
      )}
    </Menu>
  );
}
