import type { ReactNode } from "react";
import { asText } from "@/components/format";
import { Card } from "@/components/ui/card";
import { Facts, type Fact } from "@/components/ui/facts";
import { Identifier } from "@/components/ui/identifier";
import { Time } from "@/components/ui/time";
import { isUnreported, snapshotOf } from "@/lib/formats/cer/bundle";
import { isObject } from "@/lib/formats/json";
import type { Verification } from "@/lib/formats/verification/result";
import type { ExaminedRecord } from "@/lib/formats/verification/verify";

export function RecordFacts({
  record,
  verification,
}: {
  record: ExaminedRecord;
  verification: Verification;
}): ReactNode {
  const snapshot = snapshotOf(record.hashed);
  const parameters = isObject(snapshot.parameters) ? snapshot.parameters : {};
  const shown = (path: string, value: unknown): ReactNode => {
    if (isUnreported(snapshot, path)) return <span className="text-muted">Not reported</span>;
    return value == null ? null : asText(value);
  };
  const member = (label: string, name: string): Fact => [label, shown(name, snapshot[name])];
  const parameter = (label: string, name: string): Fact => [
    label,
    shown(`parameters.${name}`, parameters[name]),
  ];
  // Until its signature is checked, a receipt is only a claim.
  const receipt = verification.verdict === "verified" ? record.receipt : undefined;

  return (
    <Card title="Details" padded>
      <Facts
        facts={[
          member("Execution", "executionId"),
          ["Ran at", typeof snapshot.timestamp === "string" && <Time value={snapshot.timestamp} />],
          member("Provider", "provider"),
          member("Model", "model"),
          member("Model version", "modelVersion"),
          parameter("Temperature", "temperature"),
          parameter("Max tokens", "maxTokens"),
          parameter("Top P", "topP"),
          parameter("Seed", "seed"),
          member("App", "appId"),
          [
            "Trace",
            typeof snapshot.traceId === "string" && <Identifier value={snapshot.traceId} label="trace id" />,
          ],
          [
            "Hash",
            verification.certificateHash && (
              <Identifier value={verification.certificateHash} label="certificate hash" />
            ),
          ],
          ["Signed by", receipt && asText(receipt.nodeId)],
          ["Signed at", receipt?.attestedAt !== undefined && <Time value={asText(receipt.attestedAt)} />],
        ]}
      />
    </Card>
  );
}
