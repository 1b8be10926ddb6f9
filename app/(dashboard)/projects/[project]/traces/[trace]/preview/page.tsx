import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { SharedView } from "@/components/shares/shared-view";
import { Notice } from "@/components/ui/notice";
import { getTraceOpening } from "@/lib/traces/get-trace";

export const metadata: Metadata = { title: "Preview of a shared trace" };

export default async function PreviewPage(
  props: PageProps<"/projects/[project]/traces/[trace]/preview">,
): Promise<ReactNode> {
  const context = await loadProject(props.params);
  const redact = (await props.searchParams).redact !== "false";
  const opening = await load(
    getTraceOpening(context, (await props.params).trace, { redact: String(redact) }),
  );
  const source = { project: context.project.slug, traceId: opening.trace.traceId, redact };
  return (
    <>
      <Notice tone={redact ? "accent" : "warn"} title="Preview" className="mb-6">
        This is what a link that {redact ? "hides content" : "shows everything"} opens. Spans that arrive
        later are shown too.
      </Notice>
      <SharedView opening={opening} source={source} redacted={redact} />
    </>
  );
}
