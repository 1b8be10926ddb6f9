import type { ReactNode } from "react";
import { ExportDialog } from "@/components/traces/export-dialog";
import type { TraceSource } from "@/components/traces/queries";
import { TraceFigures } from "@/components/traces/trace-figures";
import { Badge } from "@/components/ui/badge";
import { PageHeader } from "@/components/ui/page-header";
import { Time } from "@/components/ui/time";
import { TraceViewer } from "@/components/waterfall/trace-viewer";
import type { TraceOutline } from "@/lib/traces/schemas";

interface SharedViewProps {
  opening: TraceOutline;
  source: TraceSource;
  redacted: boolean;
  /** Absent from a preview. */
  expiresAt?: string;
}

/** What an outsider sees. The sharer's preview is this very component. */
export function SharedView({ opening, source, redacted, expiresAt }: SharedViewProps): ReactNode {
  return (
    <>
      <PageHeader
        title={opening.trace.name || "Unnamed trace"}
        badges={<Badge tone="accent">Shared trace</Badge>}
        description={
          <>
            {redacted && "Prompts, outputs, messages and most attributes are hidden. "}
            {expiresAt && (
              <>
                This link works until <Time value={expiresAt} />.
              </>
            )}
          </>
        }
        actions={<ExportDialog source={source} />}
      />
      <TraceFigures trace={opening.trace} />
      <TraceViewer opening={opening} source={source} />
    </>
  );
}
