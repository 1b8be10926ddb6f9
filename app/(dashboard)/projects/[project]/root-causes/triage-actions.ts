import type { TriageActions } from "@/components/triage/actions";
import { can } from "@/lib/access/permissions";
import type { ProjectAccess } from "@/lib/core/context";
import {
  advanceRemediationAction,
  advanceRootCauseAction,
  createRemediationAction,
  createRootCauseAction,
  groupAction,
  setStatusAction,
} from "./actions";

export function triageActions(context: ProjectAccess): TriageActions | undefined {
  if (!can(context, "write")) return undefined;
  const { slug } = context.project;
  return {
    setStatus: setStatusAction.bind(null, slug),
    group: groupAction.bind(null, slug),
    createRootCause: createRootCauseAction.bind(null, slug),
    advanceRootCause: advanceRootCauseAction.bind(null, slug),
    createRemediation: createRemediationAction.bind(null, slug),
    advanceRemediation: advanceRemediationAction.bind(null, slug),
  };
}
