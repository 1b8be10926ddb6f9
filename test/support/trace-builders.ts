import { keyValues, otlp, span, spanId, TRACE_ID } from "./builders";

export const RUN_ID = "tr_1772366400000_k3x9";

/** `steps` is such as "+a -a +b !b": enter, exit, enter, error. */
export function executionRun(steps: string, meta?: unknown) {
  const [ids, ts] = [{ trace_id: RUN_ID, env_id: "env_1" }, 1_772_366_400_000];
  const STATUS = { "+": "enter", "-": "exit", "!": "error" };
  return [
    { type: "env", ...ids, ts, source: "webhook", payload: { meta } },
    ...steps.split(" ").map((step, n) => ({
      type: "step",
      ...ids,
      step_id: n + 1,
      at: ts + 10 * n,
      node: step.slice(1),
      status: STATUS[step[0]],
      meta,
    })),
  ];
}

export function ereoSpan(id: number, fields = {}) {
  return {
    id: spanId(id),
    traceId: TRACE_ID,
    parentId: null,
    name: `span ${id}`,
    layer: "custom",
    status: "ok",
    startTime: 0,
    endTime: 10,
    attributes: {},
    events: [],
    ...fields,
  };
}

export function ereoTrace(spans: { id: string }[]) {
  const metadata = { origin: "server", method: "GET", pathname: "/cart" };
  return {
    id: TRACE_ID,
    rootSpanId: spanId(1),
    metadata,
    spans: Object.fromEntries(spans.map((one) => [one.id, one])),
  };
}

/** A request with `marker` in each place that redaction must hide. */
export function withHiddenMarker(marker: string) {
  const hidden = {
    [marker]: "key",
    "gen_ai.input.messages": JSON.stringify([{ role: "user", content: marker }]),
    "gen_ai.output.messages": marker,
    "gen_ai.usage.output_tokens": marker,
    "http.request.header.authorization": marker,
    "http.route": `/cart?token=${marker}`,
    "url.path": `/reset/${marker}`,
    "url.query": marker,
    "db.statement": marker,
    "exception.message": marker,
    "execution.meta": marker,
  };
  const nested = { key: "gen_ai.system", value: { arrayValue: { values: [{ stringValue: marker }] } } };
  const request = otlp(
    [
      span(1, {
        name: `GET https://user:${marker}@shop.example/cart?token=${marker}`,
        traceState: marker,
        attributes: { ...hidden, "gen_ai.request.model": "helper" },
        status: { code: 2, message: marker },
        events: [{ name: marker, attributes: [...keyValues({ "execution.step_id": 1, ...hidden }), nested] }],
        links: [{ traceId: TRACE_ID, spanId: spanId(2), traceState: marker, attributes: keyValues(hidden) }],
      }),
      span(2, { parent: 1, name: `SELECT * FROM users WHERE name = '${marker}'` }),
      span(3, { parent: 1, name: `select ${marker} from users` }),
      span(5, { parent: 1, name: `GET /reset/1a2${marker} for ${marker}@shop.example "${marker}"` }),
      span(4, { traceId: "f".repeat(32), name: marker }),
    ],
    { "host.name": marker },
  );
  const [group] = request.resourceSpans;
  Object.assign(group, { schemaUrl: marker });
  Object.assign(group.scopeSpans[0], {
    schemaUrl: marker,
    scope: { name: marker, version: marker, attributes: keyValues(hidden) },
  });
  return request;
}
