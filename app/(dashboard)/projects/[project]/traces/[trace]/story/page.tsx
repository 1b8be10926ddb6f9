import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { PackDialog } from "@/components/evidence/pack-dialog";
import { StoryLine } from "@/components/evidence/story-line";
import { paths } from "@/components/paths";
import { TraceFigures } from "@/components/traces/trace-figures";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/access/permissions";
import { getStory } from "@/lib/evidence/get-story";

export const metadata: Metadata = { title: "Story" };

export default async function StoryPage({
  params,
}: PageProps<"/projects/[project]/traces/[trace]/story">): Promise<ReactNode> {
  const context = await loadProject(params);
  const project = context.project.slug;
  const story = await load(getStory(context, (await params).trace));
  const { traceId, name } = story.trace;
  return (
    <div className="max-w-5xl">
      <PageHeader
        parent={{ title: name || "Unnamed trace", href: paths.trace(project, traceId) }}
        title="The story of this decision"
        description="What was known, what ran and what the model said, in order of time."
        actions={can(context, "share") && <PackDialog project={project} traceId={traceId} />}
      />
      <TraceFigures trace={story.trace} />
      {story.isAbridged && (
        <Notice tone="neutral" className="mb-4">
          This trace has more than one page can tell, so only its beginning is here. An evidence pack holds
          all of it.
        </Notice>
      )}
      <StoryLine project={project} story={story} />
    </div>
  );
}
