import type { Choice } from "@/components/forms/fields";

export const MEMBER_ROLES: Choice[] = [
  ["viewer", "Viewer: reads"],
  ["editor", "Editor: reads, writes and shares"],
  ["admin", "Admin: everything"],
];

export const KEY_ROLES: Choice[] = [["ingest", "Ingest: writes, and reads nothing"], ...MEMBER_ROLES];
