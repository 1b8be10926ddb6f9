import type { ReactNode } from "react";
import { asWords, formatValue, unitLabel } from "@/components/format";

export function qualityLabel(quality: string | undefined): string {
  return quality === "OK" ? quality : asWords(quality ?? "–");
}

export function Measurement({ value, unit }: { value: number | null; unit: string }): ReactNode {
  if (value === null) return <span className="text-muted">Missing</span>;
  return (
    <span title={`${value} ${unitLabel(unit)}`} className="inline-block max-w-40 truncate align-bottom">
      <span className="font-medium">{formatValue(value)}</span>{" "}
      <span className="text-muted">{unitLabel(unit)}</span>
    </span>
  );
}
