import type { ReactNode } from "react";
import { countOf } from "@/components/format";
import type { ActionResult } from "@/components/forms/action-result";
import { paths } from "@/components/paths";
import { RecordTable } from "@/components/records/record-table";
import { SealedSignals } from "@/components/records/sealed-signals";
import { Card } from "@/components/ui/card";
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
  const { records, signals, uncertified, fault } = evidence;
  const sent = signals.items.flatMap((linked) =>
    asContextSignals(linked)
      .slice(0, MOST_STEPS)
      .map((signal) => ({ signal, href: paths.signal(project, linked.reference) })),
  );
  return (
    <>
      {(records.length > 0 || uncertified > 0) && (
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
          {records.length > 0 ? (
            <RecordTable project={project} records={records} />
          ) : (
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
