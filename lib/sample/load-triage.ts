import type { ProjectContext } from "@/lib/core/context";
import type { Report } from "@/lib/formats/report";
import type { Remediation, RootCause } from "@/lib/formats/signal-spec/documents";
import { ingestSignals } from "@/lib/signals/ingest-signals";
import { outageSignals, SAMPLE_ROOT_CAUSE } from "./tickets";
import { iso, MINUTE, type Timeline } from "./timeline";

/** What lay behind the outage, what ended it, and the release that began it. Loading it again adds nothing. */
export function loadSampleTriage(context: ProjectContext, timeline: Timeline): Promise<Report> {
  const { deployAt, outageStart, outageEnd } = timeline;
  const signals = outageSignals(timeline);
  const cause: RootCause = {
    id: SAMPLE_ROOT_CAUSE,
    title: "Release 3.18.0 dropped the index on orders",
    description: "Without it, order lookups scan the whole table and time out.",
    status: "validating",
    domain: { name: "support" },
    severity: "critical",
    owner_team: "orders",
    priority_score: 90,
    impact: { signal_count: signals.length },
    signal_ids: signals.map(({ id }) => id),
    first_seen: signals[0]?.observed_at ?? iso(outageStart),
    last_seen: signals.at(-1)?.observed_at ?? iso(outageEnd),
    recurrence_count: 0,
    remediation_id: "rem-roll-back",
  };
  const remediation: Remediation = {
    id: "rem-roll-back",
    title: "Roll the order service back to 3.17.2",
    status: "deployed",
    root_cause_ids: [cause.id],
    owner_team: "orders",
    created_at: iso(outageEnd - 20 * MINUTE),
    deployed_at: iso(outageEnd),
  };
  const release = {
    options: { defaultSource: "release-pipeline", defaultActor: "ci" },
    signals: [
      { type: "build", timestamp: iso(deployAt - 25 * MINUTE), payload: { version: "3.18.0" } },
      { type: "migration-check", status: "skipped", timestamp: iso(deployAt - 18 * MINUTE) },
      { type: "approval", source: "review", actor: "release-manager", timestamp: iso(deployAt - 6 * MINUTE) },
      { type: "deploy", timestamp: iso(deployAt), payload: { service: "orders", environment: "production" } },
    ],
  };
  return ingestSignals(context, { body: Buffer.from(JSON.stringify([cause, remediation, release])) });
}
