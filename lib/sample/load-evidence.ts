import type { ProjectContext } from "@/lib/core/context";
import { isAppError } from "@/lib/core/errors";
import { addReview, listReviews } from "@/lib/evidence/reviews";
import type { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import { certifyExecution } from "@/lib/records/certify-execution";
import type { CertifyInput } from "@/lib/records/schemas";
import type { Conversation } from "./conversations";
import { sampleExecution } from "./executions";
import { refundRun } from "./refund-run";
import type { Timeline } from "./timeline";
import { spanIdOf } from "./traces";

const SIGN_OFF = { decision: "approve", comment: "Handing over was right: the order could not be seen." };

/** A customer's complaint during the outage names the chat that it is about. */
export function withTheirTraces(
  reported: OperationalSignal[],
  conversations: Conversation[],
): OperationalSignal[] {
  return reported.map((signal) => {
    const chat = conversations.findLast(
      ({ failed, time }) => failed && time < Date.parse(signal.observed_at),
    );
    return chat && signal.type === "support_ticket" && signal.root_cause_id
      ? { ...signal, metadata: { traceparent: `00-${chat.traceId}-${spanIdOf(chat, "request")}-01` } }
      : signal;
  });
}

/** Someone who tried erasure on the sample must still be able to load it again. */
async function certifyUnlessErased(
  context: ProjectContext,
  input: CertifyInput,
): Promise<string | undefined> {
  try {
    return (await certifyExecution(context, input)).bundle.certificateHash;
  } catch (error) {
    if (isAppError(error) && error.code === "ERASED") return undefined;
    throw error;
  }
}

export async function loadSampleRecords(
  context: ProjectContext,
  timeline: Timeline,
  conversations: Conversation[],
  reported: OperationalSignal[],
): Promise<void> {
  for (const conversation of conversations) {
    const hash = await certifyUnlessErased(context, sampleExecution(conversation, timeline, reported));
    if (hash && conversation.failed && (await listReviews(context, hash)).length === 0)
      await addReview(context, hash, SIGN_OFF);
  }
  let prevStepHash: string | undefined;
  for (const step of refundRun(timeline)) {
    prevStepHash = await certifyUnlessErased(context, { ...step, prevStepHash });
    if (!prevStepHash) break;
  }
}
