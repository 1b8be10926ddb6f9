import type { ProjectContext } from "@/lib/core/context";
import type { Limits } from "@/lib/core/limits";

/** Stands in for a project when input is only checked: what would be stored is counted as accepted. */
export interface DryRun {
  limits: Limits;
}

export type IntakeContext = ProjectContext | DryRun;

export function isStoring(context: IntakeContext): context is ProjectContext {
  return "db" in context;
}
