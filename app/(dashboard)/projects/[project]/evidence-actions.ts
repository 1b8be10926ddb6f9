"use server";

import { actIn, type Answer } from "@/app/_request/act";
import { setAutoCertificationFromForm } from "@/lib/evidence/auto-certify";
import { certifyTrace } from "@/lib/evidence/certify-trace";
import { addReview } from "@/lib/evidence/reviews";
import type { AutoCertification, CertifiedTrace } from "@/lib/evidence/schemas";

export async function certifyTraceAction(project: string, traceId: string): Answer<CertifiedTrace> {
  return actIn(project, (context) => certifyTrace(context, String(traceId)));
}

export async function reviewAction(project: string, hash: string, input: unknown): Answer<{ hash: string }> {
  return actIn(project, (context) => addReview(context, String(hash), input));
}

export async function autoCertifyAction(project: string, input: unknown): Answer<AutoCertification> {
  return actIn(project, (context) => setAutoCertificationFromForm(context, input));
}
