import { and, eq, lte, type SQL } from "drizzle-orm";
import { contextCollections } from "@/db/schema";
import { clearance } from "@/lib/access/permissions";
import type { ProjectAccess } from "@/lib/core/context";
import type { ContextSignal } from "@/lib/formats/context-signal";
import { maskContextSignal } from "@/lib/formats/upss/mask";
import { isRevealing } from "@/lib/governance/personal-data";

/** Every read of collections starts here, because their signals may carry classified observations. */
export function visibleCollections(context: ProjectAccess): SQL | undefined {
  return and(
    eq(contextCollections.projectId, context.project.id),
    lte(contextCollections.classification, clearance(context)),
  );
}

export function reviveContextSignal(text: string, reader: ProjectAccess): ContextSignal {
  const signal = JSON.parse(text) as ContextSignal;
  return isRevealing(reader) ? signal : maskContextSignal(signal);
}
