import type { OperationalSignal, Severity } from "@/lib/formats/signal-spec/signal";
import { HOUR, iso, MINUTE, type Timeline } from "./timeline";

export const SAMPLE_ROOT_CAUSE = "rc-order-index";

type Entry = [
  time: number,
  type: "alert" | "support_ticket",
  severity: Severity,
  summary: string,
  description: string,
];

export function sampleTicketsAndAlerts({
  start,
  end,
  outageStart,
  outageEnd,
}: Timeline): OperationalSignal[] {
  const entries: Entry[] = [
    [
      start + 6 * HOUR,
      "support_ticket",
      "low",
      "Assistant quoted last year's returns window",
      "It said 14 days; the policy is now 30.",
    ],
    [start + 19 * HOUR, "alert", "info", "Knowledge base re-indexed", "412 articles were embedded again."],
    [
      start + 31 * HOUR,
      "support_ticket",
      "medium",
      "Gift card balance is not shown in chat",
      "The assistant has no tool for gift cards.",
    ],
    [
      outageStart + 8 * MINUTE,
      "alert",
      "critical",
      "Order lookups are timing out",
      "Over half of the calls to the order service fail after 4 seconds.",
    ],
    [
      outageStart + 20 * MINUTE,
      "alert",
      "high",
      "Reply latency is above 4 seconds",
      "The median has been over its target for 10 minutes.",
    ],
    [
      outageStart + 35 * MINUTE,
      "support_ticket",
      "high",
      "Assistant cannot find my order",
      "Asked three times and was passed to an agent each time.",
    ],
    [
      outageStart + 70 * MINUTE,
      "support_ticket",
      "high",
      "No answer about a late delivery",
      "The parcel was due yesterday and the chat could not say where it is.",
    ],
    [
      outageEnd + 5 * MINUTE,
      "alert",
      "info",
      "Order service rolled back to 3.17.2",
      "Release 3.18.0 dropped an index that lookups rely on.",
    ],
    [
      end - 90 * MINUTE,
      "support_ticket",
      "low",
      "Would like chat transcripts by email",
      "Asked for after a refund was agreed in chat.",
    ],
  ];
  return entries.map(([time, type, severity, summary, description], index) => ({
    id: `sample-${index + 1}`,
    type,
    ...(time >= outageStart && time <= outageEnd
      ? { status: "mapped", root_cause_id: SAMPLE_ROOT_CAUSE }
      : { status: "new" }),
    severity,
    source:
      type === "alert"
        ? { type: "alerting", name: "monitoring", external_id: `ALERT-${210 + index}` }
        : { type: "ticketing", name: "helpdesk", external_id: `TICKET-${4100 + index}` },
    domain: { name: "support" },
    summary,
    description,
    observed_at: iso(time),
    received_at: iso(time),
  }));
}

export function outageSignals(timeline: Timeline): OperationalSignal[] {
  return sampleTicketsAndAlerts(timeline).filter(({ root_cause_id }) => root_cause_id === SAMPLE_ROOT_CAUSE);
}
