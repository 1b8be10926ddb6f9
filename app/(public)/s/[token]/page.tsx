import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load } from "@/app/_request/load";
import { TraceFigures } from "@/components/traces/trace-figures";
import { Badge } from "@/components/ui/badge";
import { PageHeader } from "@/components/ui/page-header";
import { Time } from "@/components/ui/time";
import { TraceViewer } from "@/components/waterfall/trace-viewer";
import { pageContext } from "@/lib/core/page-context";
import { openSharedTrace } from "@/lib/shares/open-share";

export const metadata: Metadata = {
  title: "Shared trace",
  robots: { index: false },
  referrer: "no-referrer",
};

export default async function SharedTracePage({ params }: PageProps<"/s/[token]">): Promise<ReactNode> {
  const { token } = await params;
  const { trace, spans, redacted, expiresAt } = await load(openSharedTrace(pageContext(), token));
  return (
    <>
      <PageHeader
        title={trace.name || "Unnamed trace"}
        badges={<Badge tone="accent">Shared trace</Badge>}
        description={
          <>
            {redacted && "Prompts, outputs, messages and most attributes are hidden. "}
            This link works until <Time value={expiresAt} />.
          </>
        }
      />
      <TraceFigures trace={trace} />
      <TraceViewer outline={{ trace, spans }} source={{ token }} />
    </>
  );
}
