import type { ReactNode } from "react";
import { asText, asWords, countOf } from "@/components/format";
import { RecordContent } from "@/components/records/record-content";
import { RecordFacts } from "@/components/records/record-facts";
import { SealedSignals } from "@/components/records/sealed-signals";
import { Card } from "@/components/ui/card";
import { Facts } from "@/components/ui/facts";
import { Identifier } from "@/components/ui/identifier";
import { Time } from "@/components/ui/time";
import { CheckList } from "@/components/verification/check-list";
import { VerdictBadge } from "@/components/verification/verdict-banner";
import { snapshotOf } from "@/lib/formats/cer/bundle";
import type { SignOff } from "@/lib/formats/evidence/review";
import { asContextSignals, type StoredSignal } from "@/lib/formats/evidence/signals";
import type { Examination, PackContents, Verification } from "@/lib/formats/verification/result";
import { Custody } from "./custody";
import { PackWaterfall } from "./pack-waterfall";

/** Anyone can sign a pack, so a signal may have any shape. One that is not as ours are is shown as it is. */
function shownSignals(part: unknown): unknown[] {
  try {
    return asContextSignals(part as StoredSignal) ?? [asText(part)];
  } catch {
    return [asText(part)];
  }
}

function PackedRecord({
  verification,
  record,
  reviews,
  isOpen,
}: Examination & { reviews: SignOff[]; isOpen: boolean }): ReactNode {
  const { model, executionId } = snapshotOf(record?.hashed ?? {});
  return (
    <details open={isOpen} className="group">
      <summary className="flex items-center gap-3 px-4 py-2.5 -outline-offset-2 hover:bg-sunken">
        <span aria-hidden className="text-muted group-open:rotate-90">
          ›
        </span>
        <span className="max-w-1/2 shrink-0 truncate font-medium">
          {verification.kind === "proof"
            ? "Erased: only its proof is here"
            : asText(model ?? verification.bundleType)}
        </span>
        <span className="flex-1 truncate text-xs text-muted">{asText(executionId)}</span>
        <VerdictBadge verdict={verification.verdict} />
      </summary>
      <div className="space-y-4 border-t bg-canvas p-3">
        {record && <RecordContent hashed={record.hashed} />}
        {reviews.length > 0 && <Custody reviews={reviews} />}
        <RecordFacts hashed={record?.hashed ?? {}} verification={verification} />
        <CheckList verification={verification} title="This record’s checks" />
      </div>
    </details>
  );
}

export function PackView({
  pack,
  verification,
}: {
  pack: PackContents;
  verification: Verification;
}): ReactNode {
  const { trace, spans, records, signals, reviews } = pack;
  const { signer, certificateHash } = verification;
  return (
    <>
      <Card title={`Evidence for ${asText(trace.name) || "an unnamed trace"}`} padded>
        <Facts
          facts={[
            ["Trace", <Identifier key="id" value={asText(trace.traceId)} label="trace id" />],
            ["Project", asText(pack.project)],
            [
              "Holds",
              [
                countOf(spans.length, "span"),
                countOf(records.length, "record"),
                countOf(signals.length, "signal"),
                countOf(reviews.length, "sign-off"),
              ].join(", "),
            ],
            [
              "Classified",
              `Up to ${asWords(asText(pack.clearance)).toLowerCase()}; anything higher would be left out`,
            ],
            ["Signed by", signer?.name ?? "No trusted signer"],
            ["Signed at", signer?.signedAt && <Time value={signer.signedAt} />],
          ]}
        />
      </Card>
      <PackWaterfall key={certificateHash} spans={spans} />
      <SealedSignals title="Signals" signals={signals.flatMap(shownSignals)} />
      {records.length > 0 && (
        <Card title="Records">
          <div className="divide-y">
            {records.map((item, position) => (
              <PackedRecord
                key={position}
                {...item}
                isOpen={records.length === 1}
                reviews={reviews.filter(
                  (review) => review.certificateHash === item.verification.certificateHash,
                )}
              />
            ))}
          </div>
        </Card>
      )}
    </>
  );
}
