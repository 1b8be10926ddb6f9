import type { Transaction } from "@/db/client";
import { authorise } from "@/lib/access/permissions";
import type { NodeContext, ProjectAccess } from "@/lib/core/context";
import { TreeBuilder, type TreeHead } from "@/lib/formats/log/merkle";
import { entryBytes } from "@/lib/formats/log/proof";
import { explainErasures } from "@/lib/governance/audit-erasures";
import { rememberAudit } from "@/lib/overview/last-audit";
import { trustedDocuments } from "@/lib/records/trusted-nodes";
import { AUDITORS } from "./auditors";
import { findNodes, orLogFault, readHead } from "./log-rows";
import { isFault, type AuditFinding, type AuditReport } from "./schemas";
import { walkLog, type StoredEntry } from "./walk-log";

/** Rebuilds the tree from the entries, and compares it with the stored tree as it goes. */
export class TreeAudit {
  readonly tree = new TreeBuilder();
  readonly findings: AuditFinding[] = [];
  private nextIndex = 0;

  constructor(
    private readonly tx: Transaction,
    private readonly projectId: number,
  ) {}

  async add(entries: StoredEntry[]): Promise<void> {
    // After a first fault every later hash differs too, which would say nothing new.
    const wasSound = this.findings.length === 0;
    for (const { index } of entries) {
      this.expectNext(index);
      this.nextIndex = index + 1;
    }
    const built = entries.flatMap((entry) => this.tree.append(entryBytes(entry)));
    if (!wasSound || this.findings.length > 0) return;

    const stored = await findNodes(this.tx, this.projectId, built);
    const wrong = built.find(
      ({ hash }, position) => Buffer.compare(hash, stored[position]?.hash ?? Buffer.of()) !== 0,
    );
    if (wrong) {
      const index = wrong.index * 2 ** wrong.level;
      this.findings.push({
        kind: "log",
        index,
        detail: `The log's tree does not match its entries, from index ${index}.`,
      });
    }
  }

  finish(head: TreeHead): void {
    if (this.nextIndex > head.size) {
      this.findings.push({
        kind: "log",
        index: head.size,
        detail: `Entries from index ${head.size} on are covered by no signed checkpoint.`,
      });
    } else {
      this.expectNext(head.size);
    }
    if (this.findings.length === 0 && Buffer.compare(this.tree.head.root, head.root) !== 0) {
      this.findings.push({
        kind: "log",
        detail: "The log's entries are not the ones that its checkpoint signs.",
      });
    }
  }

  private expectNext(index: number): void {
    if (index === this.nextIndex) return;
    const which =
      index === this.nextIndex + 1
        ? `entry at index ${this.nextIndex} was`
        : `entries at indexes ${this.nextIndex} to ${index - 1} were`;
    this.findings.push({ kind: "log", index: this.nextIndex, detail: `The log's ${which} deleted.` });
  }
}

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
