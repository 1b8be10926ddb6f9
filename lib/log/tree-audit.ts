import type { Transaction } from "@/db/client";
import { TreeBuilder, type TreeHead } from "@/lib/formats/log/merkle";
import { entryBytes } from "@/lib/formats/log/proof";
import { findNodes } from "./log-rows";
import { type AuditFinding } from "./schemas";
import { type StoredEntry } from "./walk-log";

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
