import { ROOT_CONTEXT, SpanStatusCode, trace } from "@opentelemetry/api";
import { OTLPTraceExporter as JsonExporter } from "@opentelemetry/exporter-trace-otlp-http";
import { OTLPTraceExporter as ProtobufExporter } from "@opentelemetry/exporter-trace-otlp-proto";
import { resourceFromAttributes } from "@opentelemetry/resources";
import { BasicTracerProvider, BatchSpanProcessor } from "@opentelemetry/sdk-trace-base";

export const PRIVATE_PROMPT = "My card number is 4111 1111";

/** Sends three spans with the official SDK: a request, a model call and a failed tool. Gives the trace id. */
export async function exportTrace(
  url: string,
  key: string,
  { encoding = "protobuf", compression = "none" } = {},
) {
  const Exporter = encoding === "json" ? JsonExporter : ProtobufExporter;
  const exporter = new Exporter({
    url: `${url}/v1/traces`,
    headers: { Authorization: `Bearer ${key}` },
    compression,
  });
  const provider = new BasicTracerProvider({
    resource: resourceFromAttributes({ "service.name": "refund-bot" }),
    spanProcessors: [new BatchSpanProcessor(exporter)],
  });
  const tracer = provider.getTracer("tests", "1.0.0");
  const start = Date.now() - 1000;
  const root = tracer.startSpan("POST /refund", { startTime: start });
  const inRoot = trace.setSpan(ROOT_CONTEXT, root);

  const attributes = {
    "gen_ai.operation.name": "chat",
    "gen_ai.request.model": "helper",
    "gen_ai.request.temperature": 0.25,
    "gen_ai.request.stream": false,
    "gen_ai.response.finish_reasons": ["stop"],
    "gen_ai.usage.input_tokens": 120,
    "gen_ai.usage.output_tokens": 30,
    "gen_ai.input.messages": PRIVATE_PROMPT,
  };
  tracer.startSpan("chat helper", { startTime: start + 100, attributes }, inRoot).end(start + 300);

  const tool = tracer.startSpan("issue refund", { startTime: start + 300 }, inRoot);
  tool.recordException(new Error("Bank said no"), start + 390);
  tool.setStatus({ code: SpanStatusCode.ERROR, message: "Bank said no" });
  tool.end(start + 400);
  root.end(start + 400);

  // Rejects if the server did not accept the export.
  await provider.forceFlush();
  await provider.shutdown();
  return root.spanContext().traceId;
}
