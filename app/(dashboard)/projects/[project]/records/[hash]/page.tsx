import { Download, ListTree } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { decodeSegment, load, loadProject } from "@/app/_request/load";
import { paths } from "@/components/paths";
import { RecordContent } from "@/components/records/record-content";
import { RecordFacts } from "@/components/records/record-facts";
import { ButtonLink, DownloadLink } from "@/components/ui/button";
import { PageHeader } from "@/components/ui/page-header";
import { CheckList } from "@/components/verification/check-list";
import { VerdictBanner } from "@/components/verification/verdict-banner";
import { examineStoredRecord } from "@/lib/records/get-record";

export const metadata: Metadata = { title: "Record" };

export default async function RecordPage({
  params,
}: PageProps<"/projects/[project]/records/[hash]">): Promise<ReactNode> {
  const context = await loadProject(params);
  const project = context.project.slug;
  const { summary, hasTrace, verification, record } = await load(
    examineStoredRecord(context, decodeSegment((await params).hash)),
  );
  const { certificateHash, traceId } = summary;
  return (
    <>
      <PageHeader
        parent={{ title: "Records", href: paths.records(project) }}
        title={summary.executionId}
        actions={
          <>
            {traceId && hasTrace && (
              <ButtonLink href={paths.trace(project, traceId)} icon={ListTree}>
                Open trace
              </ButtonLink>
            )}
            <DownloadLink
              href={`/api/v1/records/${certificateHash}?project=${project}`}
              filename={`record-${certificateHash.slice(7, 19)}.json`}
              variant="primary"
              icon={Download}
            >
              Download package
            </DownloadLink>
          </>
        }
      />
      <div className="grid items-start gap-5 xl:grid-cols-[minmax(0,1fr)_24rem]">
        <div className="min-w-0 space-y-5">
          <VerdictBanner verification={verification} />
          {record && <RecordContent hashed={record.hashed} />}
        </div>
        <div className="min-w-0 space-y-5">
          {record && <RecordFacts record={record} verification={verification} />}
          <CheckList verification={verification} />
        </div>
      </div>
    </>
  );
}
