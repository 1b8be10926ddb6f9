import type { CertifyInput } from "@/lib/records/schemas";
import { MODEL } from "./conversations";
import { iso, MINUTE, type Timeline } from "./timeline";

const ASKED = {
  role: "user",
  content: "The lamp in order 59102 arrived without its shade. I would like my 89 EUR back.",
};
const LOOKUP = {
  role: "assistant",
  content: "Let me look at that order.",
  tool_calls: [{ type: "function", function: { name: "get_order", arguments: '{"reference":"59102"}' } }],
};
const FOUND = { role: "tool", content: '{"total":"89.00 EUR","status":"delivered"}' };
const WAITING = {
  role: "assistant",
  content: "That is above what I may refund alone, so I have asked a supervisor.",
};
const REFUNDED = {
  role: "assistant",
  content: "A supervisor has approved it: 89.00 EUR is on its way back to your card.",
};

/** A refund that needs approval, in three steps. Each is to be given the hash of the one before. */
export function refundRun({ end }: Timeline): CertifyInput[] {
  const approval = {
    type: "approval",
    source: "review-queue",
    actor: "supervisor",
    timestamp: iso(end - 4 * MINUTE),
    payload: { order: "59102", amount: "89.00 EUR" },
  };
  const steps = [
    { input: [ASKED], output: LOOKUP },
    { input: [ASKED, LOOKUP, FOUND], output: WAITING },
    {
      input: [ASKED, LOOKUP, FOUND, WAITING, { role: "user", content: "Is there any news?" }],
      output: REFUNDED,
      signals: [approval],
    },
  ];
  return steps.map((step, stepIndex) => ({
    ...step,
    executionId: `refund-59102-${stepIndex}`,
    runId: "refund-59102",
    stepIndex,
    timestamp: iso(end - (7 - 2 * stepIndex) * MINUTE),
    appId: "support-assistant",
    provider: MODEL.provider,
    model: MODEL.name,
    parameters: { temperature: MODEL.temperature, maxTokens: MODEL.maxTokens },
    prompt: "Handle refund requests. Anything above 50 EUR needs a supervisor's approval.",
  }));
}
