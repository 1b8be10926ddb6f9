import type { ReactNode } from "react";
import { asText, formatValue } from "@/components/format";
import { MaskedNotice } from "@/components/governance/reveal";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { Facts } from "@/components/ui/facts";
import { Time } from "@/components/ui/time";
import type { ObservationEvent } from "@/lib/formats/upss/event";
import { MASK } from "@/lib/formats/upss/mask";
import { Measurement, qualityLabel } from "./measurement";

function pairs(entries: [string, unknown][] = []): ReactNode {
  return (
    entries.length > 0 &&
    entries.map(([name, value], position) => (
      <div key={position}>
        {name !== MASK && <span className="text-muted">{name} </span>}
        {asText(value)}
      </div>
    ))
  );
}

export function ObservationFacts({ event }: { event: ObservationEvent }): ReactNode {
  const { value, unit, uncertainty, quality, subject, timestamp, provenance_id } = event.data;
  const { pii, context_text, entity_references, tags = {} } = event.data;
  return (
    <Card title="Observation" padded>
      {pii && <MaskedNotice className="mb-4" />}
      <Facts
        facts={[
          ["Value", <Measurement key="value" value={value} unit={unit} />],
          ["Uncertainty", uncertainty !== undefined && `±${formatValue(uncertainty)}`],
          ["Time", <Time key="time" value={timestamp} />],
          ["Quality", quality && qualityLabel(quality)],
          ["Subject", subject],
          ["Context", context_text],
          ["Entities", pairs(entity_references?.map(({ type, id }) => [type, id]))],
          ["Tags", pairs(Object.entries(tags))],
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
