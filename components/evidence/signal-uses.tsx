import type { ReactNode } from "react";
import { RecordTable } from "@/components/records/record-table";
import { TraceTable } from "@/components/traces/trace-table";
import { Card } from "@/components/ui/card";
import type { SignalUses } from "@/lib/evidence/signal-links";

export function SignalUsesCards({
  project,
  uses: { records, traces },
}: {
  project: string;
  uses: SignalUses;
}): ReactNode {
  return (
    <div className="mt-5 space-y-5">
      <Card title="Records that used it">
        {records.length > 0 ? (
          <RecordTable project={project} records={records} />
        ) : (
          <p className="p-4 text-muted">No record has this signal sealed in.</p>
        )}
      </Card>
      {traces.length > 0 && (
        <Card title="Traces that it was sent with">
          <TraceTable project={project} traces={traces} />
        </Card>
      )}
    </div>
  );
}
