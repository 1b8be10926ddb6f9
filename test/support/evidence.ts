import { execution, observation, otlp, span, spanId, ticket, TRACE_ID } from "./builders";

export const traceparent = (id = 1) => `00-${TRACE_ID}-${spanId(id)}-01`;

export function chatSpan(id: number, fields = {}, attributes = {}) {
  const message = (role: string, content: string) =>
    JSON.stringify([{ role, parts: [{ type: "text", content }] }]);
  return span(id, {
    name: "chat helper",
    ...fields,
    attributes: {
      "gen_ai.operation.name": "chat",
      "gen_ai.provider.name": "example-ai",
      "gen_ai.request.model": "helper",
      "gen_ai.request.temperature": 1,
      "gen_ai.request.max_tokens": 100,
      "gen_ai.system_instructions": "Be brief.",
      "gen_ai.input.messages": message("user", "May I have a refund?"),
      "gen_ai.output.messages": message("assistant", "Yes, in full."),
      ...attributes,
    },
  });
}

/** A trace with a certified call, a record with a sealed reading, a ticket sent with the trace, and two sign-offs. */
export async function tellStory({ post }) {
  const [reading, report] = [observation(), ticket()];
  await post(
    "/v1/traces",
    otlp([span(1, { name: "POST /refunds" }), chatSpan(2, { parent: 1, from: 2, to: 8 })]),
  );
  await post("/api/v1/signals", reading);
  await post("/api/v1/signals", report, { traceparent: traceparent() });
  const [fromSpan] = (await post(`/api/v1/traces/${TRACE_ID}/certify`)).body.records;
  const storedSignals = [{ kind: "observation", source: reading.source, id: reading.id }];
  const { certificateHash: withSignal } = (
    await post("/v1/cer/ai/certify", execution({ traceId: TRACE_ID, storedSignals }))
  ).body;
  await post(`/api/v1/records/${fromSpan}/reviews`, {
    decision: "comment",
    comment: "Is this within policy?",
  });
  await post(`/api/v1/records/${fromSpan}/reviews`, { decision: "approve" });
  return { reading, report, fromSpan, withSignal };
}
