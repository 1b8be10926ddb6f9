import { z } from "zod";
import { describeProblem, type Problem } from "./problems";

/** Where an item stood: `index` counts items from 0, `line` counts a file's lines from 1. */
export interface Position {
  index: number;
  line?: number;
}

/** The fate of one item: kept, perhaps with warnings, or refused. */
export type Outcome<Value> =
  { ok: true; value: Value; warnings: Problem[] } | { ok: false; problems: Problem[] };

const Finding = z.object({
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

export class ReportBuilder {
  private readonly report: Report = {
    accepted: 0,
    duplicates: 0,
    rejectedCount: 0,
    rejected: [],
    warnings: [],
  };

  count(stored: { accepted: number; duplicates: number }): void {
    this.report.accepted += stored.accepted;
    this.report.duplicates += stored.duplicates;
  }

  /** One entry for each item, under its first problem. */
  reject({ index, line }: Position, problems: Problem[]): void {
    this.report.rejectedCount++;
    const [first, ...others] = problems;
    if (!first || this.report.rejected.length >= MOST_LISTED) return;
    const reason = [first.reason, ...others.slice(0, 8).map(describeProblem)].join("; ");
    this.report.rejected.push({ index, line, field: first.field, reason });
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
