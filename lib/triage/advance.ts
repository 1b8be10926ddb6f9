// The lifecycles of root causes and remediations.
import type { ProjectContext } from "@/lib/core/context";
import { errorFromProblems } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import type { Remediation, RootCause } from "@/lib/formats/signal-spec/documents";
import {
  REMEDIATION_STEPS,
  ROOT_CAUSE_STEPS,
  whyNotStep,
  type Lifecycle,
  type RemediationStatus,
  type RootCauseStatus,
} from "@/lib/formats/signal-spec/lifecycles";
import { authoriseTriage } from "./authorise-triage";
import { insertDocuments, inTriage, requireSameTitle } from "./document-rows";
import { NewRemediation, RemediationStep, RootCauseStep } from "./schemas";

function requireStep<Status extends string>(steps: Lifecycle<Status>, from: Status, to: Status): void {
  const reason = whyNotStep(steps, from, to);
  if (reason) throw errorFromProblems("CONFLICT", [{ field: "status", reason }]);
}

export async function advanceRootCause(context: ProjectContext, input: unknown): Promise<RootCause> {
  authoriseTriage(context);
  const { id, status } = parseInput(RootCauseStep, input);
  return inTriage(context, async (documents) => {
    const cause = await documents.get("root-cause", id);
    if (cause.status === status) return cause;
    requireStep(ROOT_CAUSE_STEPS, cause.status, status);
    const next = {
      ...cause,
      status,
      recurrence_count: cause.recurrence_count + (status === "regressed" ? 1 : 0),
    };
    await documents.save("root-cause", next);
    return next;
  });
}

export async function createRemediation(context: ProjectContext, input: unknown): Promise<Remediation> {
  authoriseTriage(context);
  const { id, rootCauseId, title, description, ownerTeam, url } = parseInput(NewRemediation, input);
  const document: Remediation = {
    id,
    title,
    description,
    status: "proposed",
    root_cause_ids: [rootCauseId],
    owner_team: ownerTeam,
    created_at: new Date().toISOString(),
    external_links: url === undefined ? undefined : [{ type: "link", name: new URL(url).hostname, url }],
  };
  return inTriage(context, async (documents, tx) => {
    const cause = await documents.get("root-cause", rootCauseId);
    const added = await insertDocuments(tx, context.project.id, [
      { kind: "remediation", document, text: JSON.stringify(document) },
    ]);
    if (added > 0) await documents.save("root-cause", { ...cause, remediation_id: id });
    return requireSameTitle(await documents.get("remediation", id), title);
  });
}

/** The steps of a root cause that signal-spec ties to its remediation's. */
const FOLLOWS: Partial<Record<RemediationStatus, RootCauseStatus>> = {
  in_progress: "mitigating",
  deployed: "validating",
};

export async function advanceRemediation(context: ProjectContext, input: unknown): Promise<Remediation> {
  authoriseTriage(context);
  const { id, status, at = new Date().toISOString() } = parseInput(RemediationStep, input);
  return inTriage(context, async (documents) => {
    const remediation = await documents.get("remediation", id);
    if (remediation.status === status) return remediation;
    requireStep(REMEDIATION_STEPS, remediation.status, status);
    const next: Remediation = {
      ...remediation,
      status,
      ...(status === "proposed" && { deployed_at: undefined, validated_at: undefined }),
      ...(status === "deployed" && { deployed_at: at }),
      ...((status === "effective" || status === "ineffective") && { validated_at: at }),
    };
    await documents.save("remediation", next);

    const following = FOLLOWS[status];
    for (const cause of await documents.withIds("root-cause", next.root_cause_ids)) {
      if (following && ROOT_CAUSE_STEPS[cause.status].includes(following))
        await documents.save("root-cause", { ...cause, status: following });
    }
    return next;
  });
}
