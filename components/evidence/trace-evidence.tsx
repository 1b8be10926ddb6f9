import type { ReactNode } from "react";
import { countOf } from "@/components/format";
import type { ActionResult } from "@/components/forms/action-result";
import { paths } from "@/components/paths";
import { RecordTable } from "@/components/records/record-table";
import { SealedSignals } from "@/components/records/sealed-signals";
import { Card } from "@/components/ui/card";
import { Link } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";
import type { TraceEvidence } from "@/lib/evidence/get-trace-evidence";
import { asContextSignals } from "@/lib/formats/evidence/signals";
import { CertifyButton } from "./certify-button";

interface TraceEvidenceProps {
  project: string;
  evidence: TraceEvidence;
  /** Absent for a reader who may not certify. */
  certify: (() => Promise<ActionResult<unknown>>) | undefined;
}

const MOST_STEPS = 20;

export function TraceEvidenceCards({ project, evidence, certify }: TraceEvidenceProps): ReactNode {
  const { records, signals, erased, uncertified, fault } = evidence;
  const sent = signals.items.flatMap((linked) =>
    asContextSignals(linked)
      .slice(0, MOST_STEPS)
      .map((signal) => ({ signal, href: paths.signal(project, linked.reference) })),
  );
  return (
    <>
      {(records.length > 0 || erased.length > 0 || uncertified > 0) && (
        <Card
          title="Records of this trace"
          description={uncertified > 0 && `${countOf(uncertified, "model call")} without a signed record.`}
          actions={uncertified > 0 && certify && <CertifyButton certify={certify} />}
        >
          {fault && (
            <Notice tone="warn" title="This trace could not be certified automatically" className="m-3">
              {fault}
            </Notice>
          )}
          {erased.length > 0 && (
            <Notice tone="neutral" title={`${countOf(erased.length, "record")} erased`} className="m-3">
              A call is not certified again, and its span keeps its own content until the trace is erased.
              <span className="mt-1 flex flex-wrap gap-x-3">
                {erased.slice(0, MOST_STEPS).map((hash) => (
                  <Link key={hash} href={paths.record(project, hash)} className="font-mono underline">
                    {hash.slice(7, 19)}
                  </Link>
                ))}
              </span>
            </Notice>
          )}
          {records.length > 0 && <RecordTable project={project} records={records} />}
          {records.length === 0 && uncertified > 0 && (
            <p className="p-4 text-muted">
              Certifying seals what each call was asked and said, signs it and adds it to the project’s log.
            </p>
          )}
        </Card>
      )}
      <SealedSignals
        title={signals.hasMore ? "Some of the signals sent with this trace" : "Signals sent with this trace"}
        signals={sent.map(({ signal }) => signal)}
        links={sent.map(({ href }) => href)}
      />
    </>
  );
}
