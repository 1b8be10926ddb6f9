// Something of every kind that a page lists, sent through the API and spread over the last 20 hours.
import { randomUUID } from "node:crypto";
import type { Project } from "./attestary";
import { inFlight } from "./measure";
import { inBatches, pointAt, toJsonLines } from "./points";
import { recordText } from "./records";
import { sendSignals } from "./signals";
import { sendInBatches, traceOf } from "./spans";

/** The usual size. */
const AMOUNTS = {
  points: 30_000,
  traces: 5000,
  records: 2000,
  tickets: 2000,
  collections: 200,
  causes: 60,
  links: 60,
};
const SPREAD_MS = 20 * 3_600_000;

function ticket(number: number, time: string): string {
  return JSON.stringify({
    id: `ticket-${number}`,
    type: "support_ticket",
    status: "new",
    severity: ["low", "medium", "high", "critical"][number % 4],
    source: { type: "ticketing", name: "helpdesk", external_id: randomUUID() },
    domain: { name: "billing" },
    summary: `The invoice of order ${number} is wrong`,
    observed_at: time,
    received_at: time,
  });
}

export async function fillProject(project: Project, scaled: (amount: number) => number): Promise<void> {
  const now = Date.now();
  const numbers = (kind: keyof typeof AMOUNTS): number[] => [...Array(scaled(AMOUNTS[kind])).keys()];
  const timeOf = (kind: keyof typeof AMOUNTS, number: number): number =>
    now - Math.round(SPREAD_MS * (1 - number / scaled(AMOUNTS[kind])));
  const post = (path: string, body: object): Promise<string> => project.post(path, JSON.stringify(body));

  const points = inBatches(scaled(AMOUNTS.points), undefined, (n) => ({
    ...pointAt(n),
    time: timeOf("points", n),
  }));
  await inFlight(2, points, (batch) => sendSignals(project, toJsonLines(batch)));
  const traces = numbers("traces").map((n) => traceOf(4, timeOf("traces", n)));
  await sendInBatches(project, traces.flat());
  await inFlight(32, numbers("records"), (n) => project.post("/api/attest", recordText(n, 2048)));
  const tickets = numbers("tickets").map((n) => ticket(n, new Date(timeOf("tickets", n)).toISOString()));
  await sendSignals(project, tickets.join("\n"));
  await inFlight(4, numbers("collections"), (n) =>
    sendSignals(project, JSON.stringify({ type: "deploy", source: "pipeline", payload: { build: n } })),
  );
  await inFlight(4, numbers("causes"), (n) =>
    post("/api/v1/root-causes", { id: `cause-${n}`, title: `Tax rule ${n}`, signalIds: [`ticket-${n}`] }),
  );
  // Each leaves an event in the audit trail too.
  await inFlight(4, numbers("links"), (n) => post("/api/v1/shares", { traceId: traces[n]?.[0]?.traceId }));
}
