"use client";

import { ShieldCheck } from "lucide-react";
import { createContext, use, type ReactNode } from "react";
import { paths } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";

interface TraceRecords {
  project: string;
  records: { certificateHash: string; spanId: string | null }[];
}

/** Absent wherever the reader cannot open records, as on a share link. */
const RecordsOfTrace = createContext<TraceRecords | undefined>(undefined);

export function WithSpanRecords({ children, ...value }: TraceRecords & { children: ReactNode }): ReactNode {
  return <RecordsOfTrace value={value}>{children}</RecordsOfTrace>;
}

export function SpanRecordLinks({ spanId }: { spanId: string }): ReactNode {
  const { project = "", records = [] } = use(RecordsOfTrace) ?? {};
  const own = records.filter((record) => record.spanId === spanId);
  if (own.length === 0) return null;
  return (
    <div className="flex flex-wrap gap-2">
      {own.map(({ certificateHash }) => (
        <ButtonLink
          key={certificateHash}
          href={paths.record(project, certificateHash)}
          size="small"
          icon={ShieldCheck}
        >
          Open record <code className="text-muted">{certificateHash.slice(7, 15)}</code>
        </ButtonLink>
      ))}
    </div>
  );
}
