import type { Transaction } from "@/db/client";
import { authorise } from "@/lib/access/permissions";
import type { NodeContext, ProjectAccess } from "@/lib/core/context";
import { explainErasures } from "@/lib/governance/audit-erasures";
import { rememberAudit } from "@/lib/overview/last-audit";
import { trustedDocuments } from "@/lib/records/trusted-nodes";
import { AUDITORS } from "./auditors";
import { orLogFault, readHead } from "./log-rows";
import { isFault, type AuditFinding, type AuditReport } from "./schemas";
import { TreeAudit } from "./tree-audit";
import { walkLog } from "./walk-log";

/** Verifies every stored record against the log, and the log against its signed checkpoint. */
export async function auditProject(context: NodeContext & ProjectAccess): Promise<AuditReport> {
  authorise(context, "administer");
  const { id: projectId, slug } = context.project;
  const audit = async (tx: Transaction): Promise<AuditReport> => {
    const trusted = await trustedDocuments({ ...context, db: tx });
    const options = { projectId, trusted, maxDepth: context.limits.jsonDepth };
    const log = new TreeAudit(tx, projectId);
    const findings: AuditFinding[] = [];
    let records = 0;
    for await (const entries of walkLog(tx, projectId)) {
      await log.add(entries);
      records += entries.filter(({ kind }) => kind === "record").length;
      for (const [kind, { check }] of Object.entries(AUDITORS)) {
        const ofKind = entries.filter((entry) => entry.kind === kind);
        if (ofKind.length === 0) continue;
        findings.push(...(await explainErasures(tx, projectId, ofKind, await check(tx, ofKind, options))));
      }
    }
    const { value: head } = await orLogFault(readHead(tx, context));
    if (head) log.finish(head);
    else
      log.findings.push({
        kind: "log",
        detail: "The log's checkpoint was not signed with this server's keys.",
      });

    const unlogged: AuditFinding[][] = [];
    for (const { findUnlogged } of Object.values(AUDITORS)) unlogged.push(await findUnlogged(tx, projectId));

    const all = [...findings, ...unlogged.flat(), ...log.findings];
    return {
      project: slug,
      ok: !all.some(isFault),
      records,
      logSize: log.tree.size,
      findings: all,
    };
  };
  // One snapshot, so that records written meanwhile cannot look like faults.
  const snapshot = { isolationLevel: "repeatable read", accessMode: "read only" } as const;
  return rememberAudit(context, await context.db.transaction(audit, snapshot));
}
