import type { ProjectAccess } from "@/lib/core/context";
import { AppError } from "@/lib/core/errors";
import type { Classification } from "@/lib/formats/upss/observation";
import type { Role } from "./schemas";

export type Permission = "read" | "write" | "share" | "administer";

const GRANTS: Record<Role, readonly Permission[]> = {
  ingest: ["write"],
  viewer: ["read"],
  editor: ["read", "write", "share"],
  admin: ["read", "write", "share", "administer"],
};

const CLEARANCE = { viewer: "INTERNAL", editor: "CONFIDENTIAL", admin: "RESTRICTED" } as const;

export function rolesWith(permission: Permission): Role[] {
  return (Object.keys(GRANTS) as Role[]).filter((role) => GRANTS[role].includes(permission));
}

export function can({ actor }: ProjectAccess, permission: Permission): boolean {
  return GRANTS[actor.role].includes(permission);
}

function forbidden({ actor }: ProjectAccess, permission: Permission): AppError {
  const needed = rolesWith(permission).join(" or ");
  return new AppError("FORBIDDEN", `The ${actor.role} role may not ${permission}; that needs ${needed}.`);
}

/** The first line of every operation. */
export function authorise(context: ProjectAccess, permission: Permission): void {
  if (!can(context, permission)) throw forbidden(context, permission);
}

/** The most sensitive classification that the actor may read. */
export function clearance(context: ProjectAccess): Classification {
  if (context.actor.role === "ingest") throw forbidden(context, "read");
  return CLEARANCE[context.actor.role];
}
