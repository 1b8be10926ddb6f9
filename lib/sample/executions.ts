import type { ContextSignalInput } from "@/lib/formats/context-signal";
import type { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import type { CertifyInput } from "@/lib/records/schemas";
import { MODEL, SYSTEM_PROMPT, type Conversation } from "./conversations";
import { LATENCY, observationAt, SENTIMENT } from "./streams";
import { HOUR, iso, type Timeline } from "./timeline";
import { ANSWER_STEP, spanIdOf } from "./traces";

/** What the team knew as the assistant answered: the latest readings, a recent deploy, recent alerts and tickets. */
function knownAt(time: number, timeline: Timeline, reported: OperationalSignal[]): ContextSignalInput[] {
  const isRecent = (moment: number): boolean => moment <= time && time - moment < 2 * HOUR;
  const deploys = [timeline.deployAt].filter(isRecent).map((moment) => ({
    type: "deploy",
    source: "release-pipeline",
    actor: "ci",
    timestamp: iso(moment),
    payload: { service: "orders", version: "3.18.0" },
  }));
  const reports = reported
    .filter(({ observed_at }) => isRecent(Date.parse(observed_at)))
    .map(({ id, type, source, observed_at, severity, summary }) => ({
      type,
      source: source.name,
      timestamp: observed_at,
      payload: { id, severity, summary },
    }));
  const readings = [LATENCY, SENTIMENT].map((stream) => {
    const { source, data } = observationAt(stream, timeline, time);
    const { stream_id, value, unit, timestamp } = data;
    return { type: "observation", source, timestamp, payload: { stream_id, value, unit } };
  });
  return [...deploys, ...reports, ...readings];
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
    signals: knownAt(conversation.time, timeline, reported),
  };
}
