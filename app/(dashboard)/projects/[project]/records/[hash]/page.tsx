import { BookOpenText, Eraser, ListTree } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { decodeSegment, load, loadProject } from "@/app/_request/load";
import { Custody } from "@/components/evidence/custody";
import { ReviewForm } from "@/components/evidence/review-form";
import { ErasedRecordView } from "@/components/governance/erased-record";
import { MaskedNotice } from "@/components/governance/reveal";
import { paths } from "@/components/paths";
import { DownloadMenu } from "@/components/records/download-menu";
import { LogPosition } from "@/components/records/log-position";
import { PublishDialog } from "@/components/records/publish-dialog";
import { RecordContent } from "@/components/records/record-content";
import { RecordFacts } from "@/components/records/record-facts";
import { RunChain } from "@/components/records/run-chain";
import { ClassificationBadge } from "@/components/signals/badges";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { PageHeader } from "@/components/ui/page-header";
import { CheckList } from "@/components/verification/check-list";
import { VerdictBanner } from "@/components/verification/verdict-banner";
import { can } from "@/lib/access/permissions";
import { listErasedSteps } from "@/lib/evidence/erased-steps";
import { listReviews } from "@/lib/evidence/reviews";
import { findSealedOriginals, MOST_LINKS } from "@/lib/evidence/signal-links";
import { AI_BUNDLE_TYPE, signalsOf } from "@/lib/formats/cer/bundle";
import { findErasedRecord } from "@/lib/governance/erased-records";
import { examineStoredRecord } from "@/lib/records/get-record";
import { listRunSteps } from "@/lib/records/list-records";
import { publicUrlOf } from "@/lib/records/publish-record";
import { trustedDocuments } from "@/lib/records/trusted-nodes";
import { reviewAction } from "../../evidence-actions";
import { publishAction, unpublishAction } from "../actions";

export const metadata: Metadata = { title: "Record" };

export default async function RecordPage({
  params,
}: PageProps<"/projects/[project]/records/[hash]">): Promise<ReactNode> {
  const context = await loadProject(params);
  const project = context.project.slug;
  const hash = decodeSegment((await params).hash);
  const erased = await load(findErasedRecord(context, hash));
  if (erased) {
    const parent = { title: "Records", href: paths.records(project) };
    return (
      <ErasedRecordView erased={erased} trusted={await load(trustedDocuments(context))} parent={parent} />
    );
  }
  const { summary, isMasked, hasTrace, proof, verification, record } = await load(
    examineStoredRecord(context, hash),
  );
  const { certificateHash, traceId, runId, classification, published } = summary;
  const [steps, erasedSteps] =
    runId === null
      ? [[], []]
      : await load(Promise.all([listRunSteps(context, runId), listErasedSteps(context, runId)]));
  const [reviews, originals] = await load(
    Promise.all([
      listReviews(context, certificateHash),
      findSealedOriginals(context, signalsOf(record?.hashed ?? {}).slice(0, MOST_LINKS)),
    ]),
  );
  const signalLinks = originals.map((original) =>
    original ? paths.signal(project, original.reference) : undefined,
  );
  const mayShare = can(context, "share");
  const mayRedact =
    mayShare && verification.verdict === "verified" && verification.bundleType === AI_BUNDLE_TYPE;

  return (
    <>
      <PageHeader
        parent={{ title: "Records", href: paths.records(project) }}
        title={summary.executionId}
        badges={
          <>
            {classification !== "PUBLIC" && <ClassificationBadge classification={classification} />}
            {published && <Badge tone="accent">Published</Badge>}
          </>
        }
        actions={
          <>
            {traceId && hasTrace && (
              <>
                <ButtonLink href={paths.story(project, traceId)} icon={BookOpenText}>
                  Story
                </ButtonLink>
                <ButtonLink href={paths.trace(project, traceId, summary.spanId ?? undefined)} icon={ListTree}>
                  Open trace
                </ButtonLink>
              </>
            )}
            <DownloadMenu
              project={project}
              certificateHash={certificateHash}
              hasProof={proof !== undefined}
              mayRedact={mayRedact}
              isMasked={isMasked}
            />
            {can(context, "administer") && (
              <ButtonLink
                href={paths.erasure(project, { kind: "record", id: certificateHash })}
                icon={Eraser}
              >
                Erase
              </ButtonLink>
            )}
            {mayShare && (
              <PublishDialog
                record={{ published, classification }}
                url={publicUrlOf(context.publicUrl, certificateHash)}
                publish={publishAction.bind(null, project, certificateHash)}
                withdraw={unpublishAction.bind(null, project, certificateHash)}
              />
            )}
          </>
        }
      />
      <div className="grid items-start gap-5 xl:grid-cols-[minmax(0,1fr)_24rem]">
        <div className="min-w-0 space-y-5">
          <VerdictBanner verification={verification} />
          {isMasked && (
            <MaskedNotice>Until then the record cannot be downloaded or published whole.</MaskedNotice>
          )}
          {record && <RecordContent hashed={record.hashed} signalLinks={signalLinks} />}
          {steps.length > 0 && (
            <RunChain project={project} kept={steps} erased={erasedSteps} current={certificateHash} />
          )}
          <Custody reviews={reviews}>
            {can(context, "write") && (
              <ReviewForm submit={reviewAction.bind(null, project, certificateHash)} />
            )}
          </Custody>
        </div>
        <div className="min-w-0 space-y-5">
          {record && <RecordFacts hashed={record.hashed} verification={verification} />}
          {proof && <LogPosition project={project} proof={proof} />}
          <CheckList verification={verification} />
        </div>
      </div>
    </>
  );
}
