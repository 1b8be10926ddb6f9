import type { ReactNode } from "react";
import { PackView } from "@/components/evidence/pack-view";
import { RecordContent } from "@/components/records/record-content";
import { RecordFacts } from "@/components/records/record-facts";
import { Card } from "@/components/ui/card";
import type { Examination, Verification } from "@/lib/formats/verification/result";
import { CheckList } from "./check-list";

function Limits({ verification: { verdict, kind } }: { verification: Verification }): ReactNode {
  const limits = [
    verdict === "intact" &&
      "That this is the original. Anyone can edit a record and compute its hashes again.",
    kind === "envelope"
      ? "That what the envelope says is true."
      : "That the model really said this. A record holds what its sender reported.",
    "That nothing else happened, or that every execution was recorded.",
    verdict === "verified" && "The time, beyond the signer’s own word for it.",
    "That this page is honest: its code and keys come from this server. To be sure, run attestary verify with keys that you got another way.",
  ];
  return (
    <Card title="What a pass does not prove" padded>
      <ul className="list-disc space-y-1 pl-5 text-muted">
        {limits.map((limit) => limit && <li key={limit}>{limit}</li>)}
      </ul>
    </Card>
  );
}

/** Everything beneath the verdict. */
export function Findings({ verification, record, pack }: Examination): ReactNode {
  if (!verification.kind) return null;
  // A failed record's content is not evidence of anything, so it is not laid out as if it were.
  const isSound = verification.verdict !== "failed";
  return (
    <>
      <CheckList verification={verification} />
      {isSound && record && <RecordContent hashed={record.hashed} steps={record.steps} />}
      {isSound && pack && <PackView pack={pack} verification={verification} />}
      {isSound && !pack && <RecordFacts hashed={record?.hashed ?? {}} verification={verification} />}
      {isSound && <Limits verification={verification} />}
    </>
  );
}
