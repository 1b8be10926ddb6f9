// Alertmanager's webhook, and Grafana's, which extends it.
import { refuse } from "../problems";
import { entriesAt, textAt, valueAt } from "./fields";
import { hash16, type Draft, type Mapper } from "./mapping";

function toDraft(alert: unknown, body: unknown): Draft {
  const label = (name: string): string | undefined => textAt(alert, "labels", name);
  const annotation = (name: string): string | undefined => textAt(alert, "annotations", name);
  const labelLines = entriesAt(alert, "labels").map(([name]) => `${name}=${label(name) ?? ""}`);
  const externalId =
    textAt(alert, "fingerprint") ?? (labelLines.length > 0 ? hash16(labelLines.join("\n")) : undefined);
  const endsAt = textAt(alert, "endsAt");
  return {
    type: "alert",
    sourceName: valueAt(body, "orgId") === undefined ? "alertmanager" : "grafana",
    externalId,
    summary: label("alertname") ?? annotation("summary") ?? `Alert ${externalId}`,
    description: annotation("description") ?? annotation("summary"),
    severityWords: [label("severity"), label("priority")],
    observedAt: textAt(alert, "startsAt"),
    timeIsIdentity: true,
    url: textAt(alert, "generatorURL"),
    entities: [
      { type: "service", name: label("service") ?? label("job") },
      { type: "host", name: label("instance") ?? label("host") },
    ],
    sourceStatus: textAt(alert, "status") ?? textAt(body, "status"),
    metadata: {
      labels: valueAt(alert, "labels"),
      annotations: valueAt(alert, "annotations"),
      values: valueAt(alert, "values") ?? undefined,
      // Go's zero time stands for "not ended".
      ends_at: endsAt?.startsWith("0001-") ? undefined : endsAt,
    },
  };
}

export const mapAlerts: Mapper = (body) => {
  const alerts = valueAt(body, "alerts");
  if (!Array.isArray(alerts)) {
    const isLegacy = valueAt(body, "evalMatches") !== undefined;
    const cause = isLegacy
      ? "Grafana's legacy alerting is not supported"
      : "this is not a body that Alertmanager or Grafana sends";
    return refuse("alerts", `must be a list; ${cause}`);
  }
  const truncated = Number(textAt(body, "truncatedAlerts"));
  return {
    ok: true,
    value: {
      drafts: alerts.map((alert) => toDraft(alert, body)),
      warnings:
        truncated > 0
          ? [{ field: "truncatedAlerts", reason: `says that the sender left out ${truncated} more` }]
          : [],
    },
  };
};
