import { z } from "zod";
import { getAutoCertification, setAutoCertification } from "@/lib/evidence/auto-certify";
import { certifyTrace } from "@/lib/evidence/certify-trace";
import { createPack } from "@/lib/evidence/create-pack";
import { addReview, listReviews } from "@/lib/evidence/reviews";
import { AutoCertification, CertifiedTrace, ReviewInput } from "@/lib/evidence/schemas";
import { getSignalUses, listTraceSignals } from "@/lib/evidence/signal-links";
import { PackShape } from "@/lib/formats/evidence/pack";
import { SignOff } from "@/lib/formats/evidence/review";
import { SignalReference } from "@/lib/formats/evidence/signals";
import { RecordSummary } from "@/lib/records/schemas";
import { TraceSummary } from "@/lib/traces/schemas";
import type { Route } from "../route";

const LinkedSignal = z.object({
  kind: z.string(),
  reference: SignalReference,
  spanId: z.string(),
  content: z.looseObject({}),
});

export const evidenceRoutes: Route[] = [
  {
    method: "post",
    path: "/api/v1/traces/{id}/certify",
    summary: "Turn each model call of a trace into a signed, logged record",
    access: "write",
    response: CertifiedTrace,
    handle: (context, request) => certifyTrace(context, request.param("id")),
  },
  {
    method: "post",
    path: "/api/v1/traces/{id}/evidence",
    summary: "Make a signed, logged pack of a trace with its records, signals and sign-offs",
    access: "share",
    response: PackShape,
    handle: (context, request) => createPack(context, request.param("id")),
  },
  {
    method: "get",
    path: "/api/v1/traces/{id}/signals",
    summary: "List the signals that were sent with a trace's traceparent",
    access: "read",
    response: z.object({ items: z.array(LinkedSignal), hasMore: z.boolean() }),
    handle: (context, request) => listTraceSignals(context, request.param("id")),
  },
  {
    method: "get",
    path: "/api/v1/signals/uses",
    summary: "List the records that seal a signal, and the traces that it was sent with",
    access: "read",
    query: z.object({
      kind: z.enum(["observation", "operational", "context"]),
      id: z.string(),
      source: z.string().optional().describe("Of an observation."),
    }),
    response: z.object({ records: z.array(RecordSummary), traces: z.array(TraceSummary) }),
    handle: (context, { query }) => getSignalUses(context, query),
  },
  {
    method: "get",
    path: "/api/v1/records/{hash}/reviews",
    summary: "List a record's sign-offs, oldest first",
    access: "read",
    response: z.object({ items: z.array(SignOff) }),
    handle: async (context, request) => ({ items: await listReviews(context, request.param("hash")) }),
  },
  {
    method: "post",
    path: "/api/v1/records/{hash}/reviews",
    summary: "Approve, reject or comment on a record; the server signs on your behalf",
    access: "write",
    alsoNeeds: "read",
    body: { "application/json": ReviewInput },
    response: z.object({ hash: z.string() }),
    handle: async (context, request) => addReview(context, request.param("hash"), await request.json()),
  },
  {
    method: "get",
    path: "/api/v1/auto-certification",
    summary: "See whether traces are certified once they go quiet",
    access: "read",
    response: AutoCertification,
    handle: getAutoCertification,
  },
  {
    method: "post",
    path: "/api/v1/auto-certification",
    summary: "Set whether traces are certified once they go quiet",
    access: "administer",
    body: { "application/json": AutoCertification },
    response: AutoCertification,
    handle: async (context, request) => setAutoCertification(context, await request.json()),
  },
];
