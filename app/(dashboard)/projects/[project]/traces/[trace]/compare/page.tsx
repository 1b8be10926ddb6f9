import { ArrowLeftRight } from "lucide-react";
import type { Metadata } from "next";
import { createLoader, parseAsString } from "nuqs/server";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { Comparison } from "@/components/comparison/comparison";
import { TracePicker } from "@/components/comparison/trace-picker";
import { paths } from "@/components/paths";
import { traceFilters } from "@/components/traces/queries";
import { ButtonLink } from "@/components/ui/button";
import { PageHeader } from "@/components/ui/page-header";
import { compareTraces, listCandidates } from "@/lib/traces/compare-traces";
import { getTrace } from "@/lib/traces/get-trace";

export const metadata: Metadata = { title: "Compare traces" };

const loadView = createLoader({ with: parseAsString, text: traceFilters.text });

export default async function ComparePage(
  props: PageProps<"/projects/[project]/traces/[trace]/compare">,
): Promise<ReactNode> {
  const context = await loadProject(props.params);
  const project = context.project.slug;
  const base = await load(getTrace(context, (await props.params).trace));
  const { with: otherId, text } = await loadView(props.searchParams);
  const baseId = base.traceId;
  const parent = { title: "The base trace", href: paths.trace(project, baseId) };
  if (!otherId) {
    const candidates = await load(listCandidates(context, base, text?.trim() || undefined));
    return (
      <>
        <PageHeader
          parent={parent}
          title="Compare traces"
          description="Choose the other trace. Those of the same name come first."
        />
        <TracePicker {...{ project, baseId, candidates }} text={text ?? ""} />
      </>
    );
  }
  const comparison = await load(compareTraces(context, { baseId, otherId }));
  return (
    <>
      <PageHeader
        parent={parent}
        title="Compare traces"
        description="What changed from the base to the other."
        actions={
          <>
            <ButtonLink href={paths.compareTraces(project, baseId)}>Choose another</ButtonLink>
            <ButtonLink
              icon={ArrowLeftRight}
              href={paths.compareTraces(project, comparison.other.traceId, baseId)}
            >
              Swap
            </ButtonLink>
          </>
        }
      />
      <Comparison project={project} comparison={comparison} />
    </>
  );
}
