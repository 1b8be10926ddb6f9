import type { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import type { CertifyInput } from "@/lib/records/schemas";
import { MODEL, SYSTEM_PROMPT, type Conversation } from "./conversations";
import { LATENCY, observationAt, SENTIMENT } from "./streams";
import { HOUR, iso, type Timeline } from "./timeline";
import { ANSWER_STEP, spanIdOf } from "./traces";

/** What the team knew as the assistant answered: the latest readings, recent alerts and tickets, a recent deploy. */
function knownAt(
  time: number,
  timeline: Timeline,
  reported: OperationalSignal[],
): Pick<CertifyInput, "storedSignals" | "signals"> {
  const isRecent = (moment: number): boolean => moment <= time && time - moment < 2 * HOUR;
  const readings = [LATENCY, SENTIMENT].map((stream) => observationAt(stream, timeline, time));
  const reports = reported.filter(({ observed_at }) => isRecent(Date.parse(observed_at)));
  return {
    storedSignals: [
      ...readings.map(({ source, id }) => ({ kind: "observation" as const, source, id })),
      ...reports.map(({ id }) => ({ kind: "operational" as const, id })),
    ],
    signals: [timeline.deployAt].filter(isRecent).map((moment) => ({
      type: "deploy",
      source: "release-pipeline",
      actor: "ci",
      timestamp: iso(moment),
      payload: { service: "orders", version: "3.18.0" },
    })),
  };
}

export function sampleExecution(
  conversation: Conversation,
  timeline: Timeline,
  reported: OperationalSignal[],
): CertifyInput {
  return {
    executionId: conversation.id,
    conversationId: conversation.id,
    timestamp: iso(conversation.time),
    appId: "support-assistant",
    provider: MODEL.provider,
    model: MODEL.name,
    parameters: { temperature: MODEL.temperature, maxTokens: MODEL.maxTokens },
    prompt: SYSTEM_PROMPT,
    input: conversation.question,
    output: conversation.answer,
    traceId: conversation.traceId,
    spanId: spanIdOf(conversation, ANSWER_STEP),
    ...knownAt(conversation.time, timeline, reported),
  };
}
