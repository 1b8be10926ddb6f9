import { sha256Hex } from "@/lib/formats/hash";
import { chance, HOUR, MINUTE, type Timeline } from "./timeline";

export const MODEL = { provider: "example-ai", name: "helper-large", temperature: 0.2, maxTokens: 400 };

export const SYSTEM_PROMPT =
  "You are the support assistant of an online shop. Answer from the order data and the help articles only. " +
  "Refunds of up to 50 EUR need no approval. If you cannot see the order, say so and hand over to an agent.";

const EXCHANGES = [
  [
    "Where is order #? It was due yesterday.",
    "Order # left our depot this morning and should reach you by 18:00 today.",
  ],
  [
    "The mug in order # arrived cracked. Can I have my money back?",
    "I'm sorry about the mug. I have refunded 14.90 EUR for order #; there is no need to send it back.",
  ],
  [
    "Can I still change the address on order #?",
    "Yes. Order # has not been packed yet, so send me the new address and I will update it.",
  ],
  [
    "I was charged twice for order #.",
    "I can see one payment and one reservation for order #. Your bank will release the reservation within three days.",
  ],
  [
    "Please cancel order #, I picked the wrong size.",
    "Order # is cancelled, and 42.00 EUR is on its way back to your card.",
  ],
] as const;

const HANDOFF =
  "I can't reach our order system right now, so I won't guess. I am passing you to an agent, who will have this chat.";

export interface Conversation {
  id: string;
  traceId: string;
  time: number;
  question: string;
  answer: string;
  /** The order service timed out. */
  failed: boolean;
}

export function sampleConversations({ start, end, outageStart, outageEnd }: Timeline): Conversation[] {
  const steady = Array.from({ length: 20 }, (_, step) => end - 12 * MINUTE - step * 2.4 * HOUR);
  const duringOutage = [25, 55, 95].map((minutes) => outageStart + minutes * MINUTE);
  return [...steady, ...duringOutage]
    .filter((time) => time >= start)
    .sort((a, b) => a - b)
    .map((slot, index) => {
      const time = Math.round(slot + chance(`start ${index}`) * 4 * MINUTE);
      const failed = time > outageStart && time < outageEnd;
      const [question, answer] = EXCHANGES[index % EXCHANGES.length] ?? EXCHANGES[0];
      const order = String(58_200 + index * 37);
      return {
        id: `chat-${1001 + index}`,
        traceId: sha256Hex(`trace ${time}`).slice(0, 32),
        time,
        question: question.replace("#", order),
        answer: failed ? HANDOFF : answer.replace("#", order),
        failed,
      };
    });
}
