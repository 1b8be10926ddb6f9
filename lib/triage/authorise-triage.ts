import { authorise } from "@/lib/access/permissions";
import type { ProjectAccess } from "@/lib/core/context";

/** Triage changes what is already stored, which a key that may only send must not do. */
export function authoriseTriage(context: ProjectAccess): void {
  authorise(context, "write");
  authorise(context, "read");
}
