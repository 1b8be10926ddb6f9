import type { ReactNode } from "react";
import { formatCount } from "@/components/format";
import { Notice } from "@/components/ui/notice";
import { describeProblem } from "@/lib/formats/problems";
import { isWhollyRejected, type Finding, type Report } from "@/lib/formats/report";

function Findings({
  title,
  findings,
  open,
}: {
  title: string;
  findings: Finding[];
  open?: boolean;
}): ReactNode {
  if (findings.length === 0) return null;
  return (
    <details open={open} className="mt-2">
      <summary className="font-medium">{title}</summary>
      <ul tabIndex={0} className="mt-1 max-h-56 space-y-1 overflow-y-auto">
        {findings.map((finding, position) => (
          <li key={position}>
            <span className="font-medium">
              {finding.line ? `Line ${finding.line}` : `Item ${finding.index + 1}`}:
            </span>{" "}
            {describeProblem(finding)}
          </li>
        ))}
      </ul>
    </details>
  );
}

/** `children` leads to what was stored, and is shown only if anything was. */
export function ImportReport({ report, children }: { report: Report; children: ReactNode }): ReactNode {
  const { accepted, duplicates, rejectedCount, rejected, warnings } = report;
  const failed = isWhollyRejected(report);
  const counts = [
    `${formatCount(accepted)} imported`,
    duplicates > 0 && `${formatCount(duplicates)} already stored`,
    rejectedCount > 0 && `${formatCount(rejectedCount)} rejected`,
  ];
  return (
    <Notice
      tone={failed ? "bad" : rejectedCount > 0 ? "warn" : "good"}
      title={counts.filter(Boolean).join(", ")}
    >
      {!failed && children}
      <Findings
        title={rejectedCount > rejected.length ? `The first ${rejected.length} rejected` : "Rejected"}
        findings={rejected}
        open
      />
      <Findings title="Warnings" findings={warnings} />
    </Notice>
  );
}
