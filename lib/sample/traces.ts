import { sha256Hex } from "@/lib/formats/hash";
import { toKeyValues } from "@/lib/formats/traces/attributes";
import { MODEL, SYSTEM_PROMPT, type Conversation } from "./conversations";
import { chance } from "./timeline";

type Attributes = Record<string, string | number>;

interface Step {
  key: string;
  name: string;
  service: string;
  parent?: string;
  /** Milliseconds from the start of the trace. */
  during: [start: number, end: number];
  attributes: Attributes;
  error?: string | undefined;
}

export const ANSWER_STEP = "answer";

export function spanIdOf({ traceId }: Conversation, step: string): string {
  return sha256Hex(`${traceId} ${step}`).slice(0, 16);
}

function modelCall(input: string, output: string, inputTokens: number): Attributes {
  const message = (role: string, content: string): string =>
    JSON.stringify([{ role, parts: [{ type: "text", content }] }]);
  return {
    "gen_ai.operation.name": "chat",
    "gen_ai.provider.name": MODEL.provider,
    "gen_ai.request.model": MODEL.name,
    "gen_ai.request.temperature": MODEL.temperature,
    "gen_ai.request.max_tokens": MODEL.maxTokens,
    "gen_ai.usage.input_tokens": inputTokens,
    "gen_ai.usage.output_tokens": Math.ceil(output.length / 4),
    "gen_ai.system_instructions": JSON.stringify([{ type: "text", content: SYSTEM_PROMPT }]),
    "gen_ai.input.messages": message("user", input),
    "gen_ai.output.messages": message("assistant", output),
  };
}

function steps({ id, question, answer, failed }: Conversation): Step[] {
  const vary = (label: string, typical: number): number => typical * (0.75 + chance(`${id} ${label}`) / 2);
  const planned = 40 + vary("plan", 420);
  const searched = planned + vary("search", 190);
  const looked = planned + (failed ? 4000 : vary("lookup", 260));
  const answering = Math.max(searched, looked) + 8;
  const answered = answering + vary("answer", 780);
  const timeout = failed ? "The order service did not answer within 4000 ms" : undefined;
  const step = (
    key: string,
    name: string,
    service: string,
    parent: string | undefined,
    during: Step["during"],
    attributes: Attributes,
    error?: string,
  ): Step => ({ key, name, service, parent, during, attributes, error });
  const postgres = (query: string): Attributes => ({
    "db.system.name": "postgresql",
    "db.query.text": query,
  });
  const tool = (name: string): Attributes => ({
    "gen_ai.operation.name": "execute_tool",
    "gen_ai.tool.name": name,
  });

  return [
    step("request", "POST /chat", "gateway", undefined, [0, answered + 46], {
      "http.request.method": "POST",
      "http.route": "/chat",
      "http.response.status_code": 200,
    }),
    step("session", "load session", "gateway", "request", [3, 24], { "db.system.name": "redis" }),
    step("agent", "invoke_agent support", "assistant", "request", [30, answered + 38], {
      "gen_ai.operation.name": "invoke_agent",
      "gen_ai.conversation.id": id,
    }),
    step(
      "plan",
      `chat ${MODEL.name}`,
      "assistant",
      "agent",
      [36, planned - 4],
      modelCall(question, "Look up the order and search the help articles.", 212),
    ),
    step(
      "search",
      "execute_tool search_articles",
      "assistant",
      "agent",
      [planned, searched],
      tool("search_articles"),
    ),
    step(
      "vectors",
      "SELECT articles",
      "knowledge-base",
      "search",
      [planned + 22, searched - 12],
      postgres("SELECT id, body FROM articles ORDER BY embedding <=> $1 LIMIT 4"),
    ),
    step(
      "lookup",
      "execute_tool get_order",
      "assistant",
      "agent",
      [planned + 1, looked],
      tool("get_order"),
      timeout,
    ),
    step(
      "orders",
      "GET /orders/{id}",
      "orders",
      "lookup",
      [planned + 9, looked - 5],
      {
        "http.request.method": "GET",
        "http.route": "/orders/{id}",
        "http.response.status_code": failed ? 504 : 200,
      },
      timeout,
    ),
    step(
      "query",
      "SELECT orders",
      "orders",
      "orders",
      [planned + 20, looked - 16],
      postgres("SELECT * FROM orders WHERE reference = $1"),
      failed ? "canceling statement due to statement timeout" : undefined,
    ),
    step(
      ANSWER_STEP,
      `chat ${MODEL.name}`,
      "assistant",
      "agent",
      [answering, answered],
      modelCall(question, answer, Math.round(vary("context", 940))),
    ),
    step(
      "save",
      failed ? "hand over to an agent" : "save transcript",
      "assistant",
      "agent",
      [answered + 4, answered + 33],
      {},
    ),
  ];
}

function toResourceSpans(conversation: Conversation, step: Step): object {
  const nanos = (offset: number): string =>
    String(BigInt(conversation.time) * 1_000_000n + BigInt(Math.round(offset * 1e6)));
  const [start, end] = step.during.map(nanos);
  const exception = toKeyValues({ "exception.type": "TimeoutError", "exception.message": step.error ?? "" });
  const span = {
    traceId: conversation.traceId,
    spanId: spanIdOf(conversation, step.key),
    parentSpanId: step.parent && spanIdOf(conversation, step.parent),
    name: step.name,
    kind: "http.route" in step.attributes ? "SPAN_KIND_SERVER" : "SPAN_KIND_INTERNAL",
    startTimeUnixNano: start,
    endTimeUnixNano: end,
    attributes: toKeyValues(step.attributes),
    ...(step.error && {
      status: { code: "STATUS_CODE_ERROR", message: step.error },
      events: [{ name: "exception", timeUnixNano: end, attributes: exception }],
    }),
  };
  return {
    resource: { attributes: toKeyValues({ "service.name": step.service }) },
    scopeSpans: [{ spans: [span] }],
  };
}

/** One OTLP JSON request with a trace for each conversation. */
export function sampleTraces(conversations: Conversation[]): object {
  return {
    resourceSpans: conversations.flatMap((conversation) =>
      steps(conversation).map((step) => toResourceSpans(conversation, step)),
    ),
  };
}
