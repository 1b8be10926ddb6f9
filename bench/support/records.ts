import { createSnapshot, sealCer } from "@/lib/formats/cer/seal";

const WORDS = `the order was refunded because customer asked about invoice shipping delay policy within thirty
  days please confirm account number and we will check status of your request thank you for waiting`.split(
  /\s+/,
);

/** Sentences in lines, which neither compress like one repeated letter nor go without escapes in JSON. */
function prose(length: number): string {
  let text = "";
  for (let count = 1; text.length < length; count++) {
    text += `${WORDS[Math.floor(Math.random() * WORDS.length)]}${count % 20 === 0 ? ".\n" : " "}`;
  }
  return text.slice(0, length);
}

/** What a record takes besides its input and output. */
const FRAME_BYTES = 790;

/** A sealed record of about this size, most of it the input and the output. */
export function recordText(number: number, bytes: number): string {
  const snapshot = createSnapshot({
    executionId: crypto.randomUUID(),
    timestamp: new Date().toISOString(),
    provider: "example",
    model: `model-${number % 5}`,
    prompt: "You answer questions about orders.",
    input: prose((bytes - FRAME_BYTES) / 2),
    parameters: { temperature: 0.2, maxTokens: 1024 },
    output: prose((bytes - FRAME_BYTES) / 2),
  });
  return JSON.stringify(sealCer(snapshot));
}
