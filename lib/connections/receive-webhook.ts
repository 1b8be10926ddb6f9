import { and, desc, eq, inArray } from "drizzle-orm";
import { onlyRow } from "@/db/client";
import { deliveries, projects } from "@/db/schema";
import type { ProjectContext, ServerContext } from "@/lib/core/context";
import { AppError, errorFromProblems, notFound, unavailable } from "@/lib/core/errors";
import { parseJson } from "@/lib/formats/json";
import type { JsonItem } from "@/lib/formats/json-items";
import { describeProblem, type Parsed } from "@/lib/formats/problems";
import { isWhollyRejected, ReportBuilder, type Report } from "@/lib/formats/report";
import { decodeText, toStorable } from "@/lib/formats/text";
import { Intake } from "@/lib/signals/intake";
import { decryptSecret, findConnection, type ConnectionRow } from "./connection-rows";
import { WebhookSource, type Delivery } from "./schemas";
import { SIGNATURE_CHECKS, type SignedRequest } from "./signatures";

/** Of each outcome, so that a flood of unsigned requests cannot push out the real ones. */
const DELIVERIES_KEPT = 25;
const EXCERPT_LENGTH = 4000;
const UNREADABLE_SECRET =
  "This connection's secret was stored under another session secret; an admin must replace it.";

type Outcome = Pick<Delivery, "outcome" | "detail">;

async function logDelivery(
  { db }: ServerContext,
  connection: ConnectionRow,
  body: Uint8Array,
  { outcome, detail }: Outcome,
): Promise<void> {
  const { projectId, id: connectionId } = connection;
  const start = new TextDecoder().decode(body.subarray(0, 4 * EXCERPT_LENGTH));
  const excerpt = outcome === "unauthorised" ? null : toStorable(start, EXCERPT_LENGTH);
  await db.insert(deliveries).values({
    projectId,
    connectionId,
    outcome,
    detail: toStorable(detail, 500),
    bytes: body.length,
    excerpt,
  });
  const alike = and(
    eq(deliveries.projectId, projectId),
    eq(deliveries.connectionId, connectionId),
    eq(deliveries.outcome, outcome),
  );
  const older = db
    .select({ id: deliveries.id })
    .from(deliveries)
    .where(alike)
    .orderBy(desc(deliveries.id))
    .offset(DELIVERIES_KEPT);
  await db.delete(deliveries).where(and(alike, inArray(deliveries.id, older)));
}

/** GitHub can send its JSON as the field `payload` of a form. */
function readPayload(body: Uint8Array, maxDepth: number): Parsed<{ item: JsonItem; json: unknown }> {
  const decoded = decodeText(body);
  if (!decoded.ok) return decoded;
  const text = decoded.value.startsWith("payload=")
    ? (new URLSearchParams(decoded.value).get("payload") ?? "")
    : decoded.value;
  const parsed = parseJson(text, maxDepth);
  return parsed.ok ? { ok: true, value: { item: { index: 0, text, parsed }, json: parsed.value } } : parsed;
}

function summarise(report: Report): Outcome {
  const { accepted, duplicates, rejected, warnings } = report;
  const findings = [...rejected, ...warnings].map(describeProblem);
  if (isWhollyRejected(report)) return { outcome: "rejected", detail: findings.join("; ") };
  if (accepted + duplicates === 0)
    return { outcome: "ignored", detail: "It holds no ticket, alert or incident." };
  return { outcome: "stored", detail: [`${accepted} new, ${duplicates} repeated`, ...findings].join("; ") };
}

/** A connection acts as a key that can only send. */
async function contextOf(server: ServerContext, { projectId, id }: ConnectionRow): Promise<ProjectContext> {
  const project = onlyRow(await server.db.select().from(projects).where(eq(projects.id, projectId)));
  return { ...server, project, actor: { kind: "key", id, role: "ingest" } };
}

/** `readRequest` is called only for a connection that exists, so that no stranger's body is ever read. */
export async function receiveWebhook(
  server: ServerContext,
  address: string,
  readRequest: () => Promise<SignedRequest>,
): Promise<Report> {
  const [, projectId = "0", id = ""] = /^(\d{1,9})_(.+)$/.exec(address) ?? [];
  const connection = await findConnection(server, Number(projectId), id);
  if (connection.revokedAt) throw notFound("connection");
  const source = WebhookSource.parse(connection.source);
  const request = await readRequest();
  const log = (outcome: Outcome): Promise<void> => logDelivery(server, connection, request.body, outcome);

  const secret = await decryptSecret(server, connection.encryptedSecret);
  if (secret === undefined) {
    await log({ outcome: "unauthorised", detail: UNREADABLE_SECRET });
    // The fault is ours, so the sender should try again.
    throw unavailable(UNREADABLE_SECRET);
  }
  const fault = SIGNATURE_CHECKS[source](request, secret);
  if (fault) {
    await log({ outcome: "unauthorised", detail: fault });
    throw new AppError("UNAUTHORIZED", fault);
  }
  const payload = readPayload(request.body, server.limits.jsonDepth);
  if (!payload.ok) {
    const error = errorFromProblems("INVALID_REQUEST", payload.problems);
    await log({ outcome: "rejected", detail: error.message });
    throw error;
  }

  const { domain, p1IsCritical } = connection;
  const intake = new Intake(await contextOf(server, connection), new ReportBuilder(), {
    scope: connection.id,
    domain,
    p1IsCritical,
  });
  const isRelevant = source !== "github" || (request.headers.get("x-github-event") ?? "issues") === "issues";
  if (isRelevant) await intake.addMapped(payload.value.item, source, payload.value.json);
  const report = await intake.finish();
  await log(summarise(report));
  return report;
}
