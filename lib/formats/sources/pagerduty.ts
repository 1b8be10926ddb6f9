import { textAt, valueAt } from "./fields";
import { mapped, type Mapper } from "./mapping";

/** Version 3 webhooks. Pings, notes and service events make no signal. */
export const mapPagerDuty: Mapper = (body) => {
  const incident = valueAt(body, "event", "data");
  if (textAt(incident, "type") !== "incident") return mapped([]);
  const occurredAt = textAt(body, "event", "occurred_at");
  return mapped([
    {
      type: "alert",
      sourceName: "pagerduty",
      externalId: textAt(incident, "id"),
      summary: textAt(incident, "title"),
      severityWords: [textAt(incident, "priority", "summary"), textAt(incident, "urgency")],
      observedAt: textAt(incident, "created_at") ?? occurredAt,
      updatedAt: occurredAt,
      url: textAt(incident, "html_url"),
      entities: [{ type: "service", name: textAt(incident, "service", "summary") }],
      sourceStatus: textAt(incident, "status"),
    },
  ]);
};
