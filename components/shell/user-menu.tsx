"use client";

import { KeyRound, LogOut } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import type { ActionResult } from "@/components/forms/action-result";
import { useAction } from "@/components/forms/use-action";
import { paths } from "@/components/paths";
import { Menu, MenuItem } from "@/components/ui/menu";

export interface UserMenuProps {
  user: { name: string; email: string };
  signOut: () => Promise<ActionResult<void>>;
}

export function UserMenu({ user, signOut }: UserMenuProps): ReactNode {
  const router = useRouter();
  // A full load, so that nothing this person saw stays in the browser's memory.
  const { run, error } = useAction(signOut, () => window.location.assign(paths.signIn()));
  const trigger = (
    <button
      type="button"
      className="flex w-full items-center gap-2 rounded-md p-1.5 text-left hover:bg-sunken"
    >
      <span
        aria-hidden
        className="grid size-8 shrink-0 place-items-center rounded-full bg-accent-soft font-semibold text-accent uppercase"
      >
        {[...user.name][0]}
      </span>
      <span className="sr-only">Account:</span>
      <span className="min-w-0">
        <span className="block truncate font-medium">{user.name}</span>
        <span className="block truncate text-xs text-muted">{user.email}</span>
      </span>
    </button>
  );
  return (
    <div className="min-w-0 flex-1">
      <Menu trigger={trigger}>
        <MenuItem icon={KeyRound} onSelect={() => router.push(paths.account)}>
          Change password
        </MenuItem>
        <MenuItem icon={LogOut} onSelect={run}>
          Sign out
        </MenuItem>
      </Menu>
      {error && (
        <p role="alert" className="px-1.5 text-xs text-bad">
          {error}
        </p>
      )}
    </div>
  );
}
