import type { ReactNode } from "react";
import { asText } from "@/components/format";
import { Card } from "@/components/ui/card";
import { Facts, type Fact } from "@/components/ui/facts";
import { Identifier } from "@/components/ui/identifier";
import { Time } from "@/components/ui/time";
import { isUnreported, snapshotOf } from "@/lib/formats/cer/bundle";
import { isObject, type JsonObject } from "@/lib/formats/json";
import type { Verification } from "@/lib/formats/verification/result";

export function RecordFacts({
  hashed,
  verification,
}: {
  hashed: JsonObject;
  verification: Verification;
}): ReactNode {
  const { signer, certificateHash } = verification;
  const snapshot = snapshotOf(hashed);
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
  const identifier = (label: string, value: unknown): Fact => [
    label,
    typeof value === "string" && <Identifier value={asText(value)} label={label.toLowerCase()} />,
  ];
  const time = (label: string, value: unknown): Fact => [
    label,
    typeof value === "string" && <Time value={asText(value)} />,
  ];

  return (
    <Card title="Details" padded>
      <Facts
        facts={[
          member("Execution", "executionId"),
          isUnreported(snapshot, "timestamp")
            ? member("Ran at", "timestamp")
            : time("Ran at", snapshot.timestamp),
          member("Provider", "provider"),
          member("Model", "model"),
          member("Model version", "modelVersion"),
          parameter("Temperature", "temperature"),
          parameter("Max tokens", "maxTokens"),
          parameter("Top P", "topP"),
          parameter("Seed", "seed"),
          member("App", "appId"),
          member("Run", "runId"),
          member("Step", "stepIndex"),
          identifier("Trace", snapshot.traceId),
          identifier("Span", snapshot.spanId),
          ["Call failed", isObject(snapshot.error) && asText(snapshot.error.message ?? "Yes")],
          identifier("Hash", certificateHash),
          [
            "Signed by",
            signer ? (
              `${signer.name}, key ${signer.keyId}`
            ) : (
              <span className="text-muted">No trusted signer</span>
            ),
          ],
          time("Signed at", signer?.signedAt),
        ]}
      />
    </Card>
  );
}
