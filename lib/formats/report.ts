import { z } from "zod";
import { describeProblem, type Problem } from "./problems";

/** Where an item stood: `index` counts items from 0, `line` counts a file's lines from 1. */
export interface Position {
  index: number;
  line?: number;
  /** The item as it was written, for a list of what was rejected. */
  text?: string;
}

/** The fate of one item: kept, perhaps with warnings, or refused. */
export type Outcome<Value> =
  { ok: true; value: Value; warnings: Problem[] } | { ok: false; problems: Problem[] };

export const Finding = z.object({
  index: z.number(),
  line: z.number().optional(),
  field: z.string(),
  reason: z.string(),
});
export type Finding = z.infer<typeof Finding>;

export const Report = z
  .object({
    accepted: z.number(),
    duplicates: z.number(),
    rejectedCount: z.number(),
    rejected: z.array(Finding),
    warnings: z.array(Finding),
  })
  .meta({ id: "Report" });
export type Report = z.infer<typeof Report>;

const MOST_LISTED = 100;

export function isWhollyRejected(report: Report): boolean {
  return report.rejectedCount > 0 && report.accepted + report.duplicates === 0;
}

/** Hears of the work as it goes on, and of every rejection, not only those that a report lists. */
export interface ReportWatcher {
  onReject(finding: Finding & { text?: string }): void;
  /** `fraction` runs from 0 to 1, where it is known. */
  onProgress(progress: { done: number; fraction?: number }): void;
}

export class ReportBuilder {
  private readonly warned = new Set<string>();
  private readonly report: Report = {
    accepted: 0,
    duplicates: 0,
    rejectedCount: 0,
    rejected: [],
    warnings: [],
  };

  constructor(private readonly watcher?: ReportWatcher) {}

  showProgress(fraction?: number): void {
    const { accepted, duplicates, rejectedCount } = this.report;
    this.watcher?.onProgress({ done: accepted + duplicates + rejectedCount, fraction });
  }

  count(stored: { accepted: number; duplicates: number }): void {
    this.report.accepted += stored.accepted;
    this.report.duplicates += stored.duplicates;
  }

  /** One entry for each item, under its first problem. */
  reject({ index, line, text }: Position, problems: Problem[]): void {
    this.report.rejectedCount++;
    const [first, ...others] = problems;
    if (!first) return;
    const reason = [first.reason, ...others.slice(0, 8).map(describeProblem)].join("; ");
    const finding = { index, line, field: first.field, reason };
    if (this.report.rejected.length < MOST_LISTED) this.report.rejected.push(finding);
    this.watcher?.onReject({ ...finding, text });
  }

  /** Reports an item's fate, and tells whether it is to be kept. */
  admit<Value>(position: Position, outcome: Outcome<Value>): outcome is Outcome<Value> & { ok: true } {
    if (outcome.ok) this.warn(position, outcome.warnings);
    else this.reject(position, outcome.problems);
    return outcome.ok;
  }

  /** For what would be said of every row: `find` runs for the first item of each topic alone. */
  warnOnce(topic: string, position: Position, find: () => Problem[]): void {
    if (this.warned.has(topic) || this.report.warnings.length >= MOST_LISTED) return;
    this.warned.add(topic);
    this.warn(position, find());
  }

  warn({ index, line }: Position, warnings: Problem[]): void {
    for (const warning of warnings) {
      if (this.report.warnings.length < MOST_LISTED) this.report.warnings.push({ index, line, ...warning });
    }
  }

  build(): Report {
    const byIndex = (a: Finding, b: Finding): number => a.index - b.index;
    const { rejected, warnings } = this.report;
    return { ...this.report, rejected: rejected.toSorted(byIndex), warnings: warnings.toSorted(byIndex) };
  }
}
