"use client";

import { useState, type ReactNode } from "react";
import { asText, countOf, formatCount } from "@/components/format";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import { snapshotOf } from "@/lib/formats/cer/bundle";
import type { FileExamination } from "@/lib/formats/verification/examine-file";
import { Verdict, type Examination } from "@/lib/formats/verification/result";
import { Findings } from "./findings";
import { VerdictBadge, VerdictBanner } from "./verdict-banner";

const nameOf = ({ record, verification }: Examination): string =>
  asText(
    snapshotOf(record?.hashed ?? {}).executionId ??
      record?.hashed.projectTitle ??
      verification.certificateHash ??
      "Unreadable",
  );

function Batch({
  items,
  chains,
  chosen,
  onChoose,
}: FileExamination & { chosen: number; onChoose: (index: number) => void }): ReactNode {
  const counts = Verdict.options.flatMap((verdict) => {
    const count = items.filter(({ verification }) => verification.verdict === verdict).length;
    return count > 0 ? [`${formatCount(count)} ${verdict}`] : [];
  });
  return (
    <Card title={`${countOf(items.length, "item")}: ${counts.join(", ")}`}>
      {chains.map(({ title, status, detail }) => (
        <Notice
          key={title}
          tone={status === "fail" ? "bad" : "good"}
          title={`${title} is ${status === "fail" ? "broken" : "unbroken"}`}
          className="m-3"
        >
          {detail}
        </Notice>
      ))}
      <ol aria-label="Items" className="max-h-72 divide-y overflow-y-auto print:max-h-none">
        {items.map((item, index) => (
          <li key={index}>
            <button
              type="button"
              aria-current={index === chosen || undefined}
              onClick={() => onChoose(index)}
              className="flex w-full items-center gap-3 px-4 py-2 text-left -outline-offset-2 hover:bg-sunken aria-[current]:bg-accent-soft"
            >
              <span className="w-8 shrink-0 text-muted tabular-nums">{index + 1}</span>
              <span className="flex-1 truncate">{nameOf(item)}</span>
              <VerdictBadge verdict={item.verification.verdict} />
            </button>
          </li>
        ))}
      </ol>
    </Card>
  );
}

/** `children` goes between the verdict and its details. */
export function FileReport({ file, children }: { file: FileExamination; children?: ReactNode }): ReactNode {
  const [choice, setChoice] = useState<{ file: FileExamination; index: number }>();
  // It opens on the first failure, so that a good record at the top cannot hide a bad one below.
  const firstFailure = file.items.findIndex(({ verification }) => verification.verdict === "failed");
  const chosen = choice?.file === file ? choice.index : Math.max(firstFailure, 0);
  const item = file.items[chosen] as Examination;
  return (
    <div className="space-y-5">
      {file.items.length > 1 && (
        <Batch {...file} chosen={chosen} onChoose={(index) => setChoice({ file, index })} />
      )}
      <VerdictBanner verification={item.verification} />
      {children}
      <Findings {...item} />
    </div>
  );
}
