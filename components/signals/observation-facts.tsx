import type { ReactNode } from "react";
import { asText, formatValue } from "@/components/format";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { Facts } from "@/components/ui/facts";
import { Time } from "@/components/ui/time";
import type { ObservationEvent } from "@/lib/formats/upss/event";
import { Measurement, qualityLabel } from "./measurement";

export function ObservationFacts({ event }: { event: ObservationEvent }): ReactNode {
  const { value, unit, uncertainty, quality, subject, timestamp, provenance_id } = event.data;
  return (
    <Card title="Observation" padded>
      <Facts
        facts={[
          ["Value", <Measurement key="value" value={value} unit={unit} />],
          ["Uncertainty", uncertainty !== undefined && `±${formatValue(uncertainty)}`],
          ["Time", <Time key="time" value={timestamp} />],
          ["Quality", quality && qualityLabel(quality)],
          ["Subject", subject],
          ["Source", event.source],
          ["Provenance", provenance_id],
        ]}
      />
      <details className="mt-3">
        <summary className="mb-2 text-xs text-muted">The whole event</summary>
        <CodeBlock label="event" code={asText(event)} />
      </details>
    </Card>
  );
}
