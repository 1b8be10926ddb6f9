// A well-formed document of each JSON format that is taken in. Each number gives one that is new.
import {
  execution,
  keyValues,
  observation,
  otlp,
  sealed,
  span,
  spanId,
  ticket,
} from "../../support/builders";
import { chatSpan, traceparent } from "../../support/evidence";
import { ereoSpan, executionRun } from "../../support/trace-builders";

const [SIGNALS, IMPORT] = ["/api/v1/signals", "/api/v1/import"];
const AT = "2026-03-01T12:00:00Z";
const entity = { type: "service", name: "cart" };

export const traceIdOf = (number: number) => (number + 1).toString(16).padStart(32, "0");
const contextSignal = (number: number) => ({
  type: "approval",
  source: "review",
  timestamp: AT,
  actor: "a",
  status: "ok",
  payload: { number, note: "n" },
});

export const fullObservation = (number: number) =>
  observation(
    {
      subject: "s",
      quality: "SUSPECT",
      uncertainty: 0.5,
      context_text: "c",
      event_type: "e",
      entity_references: [{ type: "probe", id: "p" }],
      tags: { run: "r" },
    },
    { id: `o${number}`, traceparent: traceparent(), region: "eu" },
  );

export function fullTrace(number: number) {
  const traceId = traceIdOf(number);
  const attributes = [
    ...keyValues({ "http.route": "/cart", "http.request.method": "GET", "http.response.status_code": 200 }),
    { key: "list", value: { arrayValue: { values: [{ doubleValue: 0.5 }, { boolValue: true }] } } },
    { key: "map", value: { kvlistValue: { values: keyValues({ inner: "i" }) } } },
  ];
  const root = span(1, {
    traceId,
    kind: 2,
    traceState: "a=b",
    flags: 1,
    droppedAttributesCount: 1,
    status: { code: 2, message: "m" },
    events: [{ timeUnixNano: "1772366400000000000", name: "e" }],
    links: [{ traceId, spanId: spanId(2) }],
  });
  const call = chatSpan(2, { traceId, parent: 1 }, { "gen_ai.usage.input_tokens": 5 });
  return otlp([{ ...root, attributes }, call]);
}

const alerts = (number: number) => ({
  status: "firing",
  truncatedAlerts: 0,
  alerts: [
    {
      fingerprint: `f${number}`,
      labels: { alertname: "Slow", severity: "high", service: "cart", instance: "h" },
      annotations: { description: "d" },
      startsAt: AT,
      endsAt: AT,
      generatorURL: "https://example.com/a",
    },
  ],
});

export const WEBHOOKS = {
  alertmanager: alerts,
  grafana: (number) => ({ orgId: 1, ...alerts(number) }),
  pagerduty: (number) => ({
    event: {
      event_type: "incident.triggered",
      occurred_at: AT,
      data: {
        type: "incident",
        id: `p${number}`,
        title: "t",
        urgency: "high",
        status: "s",
        service: { summary: "s" },
      },
    },
  }),
  zendesk: (id) => ({
    ticket: {
      id,
      subject: "s",
      description: "d",
      priority: "high",
      created_at: AT,
      updated_at: AT,
      tags: ["t"],
    },
  }),
  github: (number) => ({
    repository: { full_name: "a/b" },
    issue: {
      number: number + 1,
      title: "t",
      body: "b",
      created_at: AT,
      state: "open",
      labels: [{ name: "p1" }],
    },
  }),
};

const signals = (kind: string, make, path = SIGNALS) => ({ path, kind, make });
const traces = (path: string, make) => ({ path, kind: "trace", make });
const records = (path: string, make) => ({ path, kind: "record", make });

/** `kind` says where what is stored can be read. */
export const DOCUMENTS = {
  observation: signals("observation", fullObservation),
  "operational signal": signals("operational", (number) =>
    ticket({
      id: `t${number}`,
      source: { type: "ticketing", name: "n", external_id: `e${number}`, url: "https://example.com/t" },
      domain: { name: "billing", team: "t" },
      description: "d",
      entities: [entity],
      tags: ["t"],
      root_cause_id: "rc",
      metadata: { note: "n" },
    }),
  ),
  "root cause": signals("root-cause", (number) => ({
    id: `rc${number}`,
    title: "t",
    description: "d",
    status: "active",
    domain: { name: "billing" },
    severity: "high",
    impact: { signal_count: 1, affected_entities: [entity] },
    priority_score: 1,
    first_seen: AT,
    last_seen: AT,
    recurrence_count: 0,
    signal_ids: ["t"],
    remediation_id: "rem",
  })),
  remediation: signals("remediation", (number) => ({
    id: `rem${number}`,
    title: "t",
    status: "deployed",
    root_cause_ids: ["rc"],
    owner_team: "o",
    created_at: AT,
    deployed_at: AT,
  })),
  validation: signals("validation", (number) => ({
    id: `v${number}`,
    remediation_id: "rem",
    root_cause_id: "rc",
    type: "improved",
    observed_at: AT,
    baseline_signal_rate: 2,
    current_signal_rate: 1,
    reduction_percent: 50,
    notes: "n",
  })),
  "context signal": signals("context", contextSignal),
  "context collection": signals("context", (number) => ({
    signals: [{ step: 0, ...contextSignal(number) }],
    count: 1,
  })),
  ...Object.fromEntries(Object.entries(WEBHOOKS).map(([name, make]) => [name, signals("operational", make)])),
  SARIF: signals(
    "operational",
    (number) => ({
      version: "2.1.0",
      runs: [
        {
          tool: {
            driver: {
              name: "n",
              rules: [{ id: "r", properties: { "security-severity": "7", tags: ["t"] } }],
            },
          },
          results: [
            {
              ruleId: "r",
              ruleIndex: 0,
              message: { text: "m {0}", arguments: ["a"] },
              locations: [
                { physicalLocation: { artifactLocation: { uri: "f" }, region: { startLine: number } } },
              ],
            },
          ],
        },
      ],
    }),
    IMPORT,
  ),
  ASFF: signals(
    "operational",
    (number) => ({
      Findings: [
        {
          Id: `a${number}`,
          Title: "t",
          CreatedAt: AT,
          Severity: { Normalized: 70 },
          Resources: [{ Type: "t", Id: "i" }],
        },
      ],
    }),
    IMPORT,
  ),
  "OTLP JSON": traces("/v1/traces", fullTrace),
  Zipkin: traces("/api/v2/spans", (number) => [
    { traceId: traceIdOf(number), id: spanId(1), kind: "CLIENT", timestamp: 1772366400000000, duration: 9 },
    {
      traceId: traceIdOf(number),
      id: spanId(1),
      shared: true,
      kind: "SERVER",
      name: "n",
      localEndpoint: { serviceName: "s", ipv4: "192.0.2.1", port: 80 },
      annotations: [{ timestamp: 1772366400000001, value: "v" }],
      tags: { error: "e", "http.path": "/cart" },
    },
  ]),
  Jaeger: traces(IMPORT, (number) => ({
    traceID: traceIdOf(number),
    processes: { p1: { serviceName: "s", tags: [] } },
    spans: [
      {
        traceID: traceIdOf(number),
        spanID: spanId(2),
        processID: "p1",
        operationName: "n",
        references: [{ refType: "CHILD_OF", traceID: traceIdOf(number), spanID: spanId(1) }],
        startTime: 1772366400000000,
        duration: 9,
        tags: [{ key: "span.kind", type: "string", value: "server" }],
        logs: [{ timestamp: 1772366400000001, fields: [{ key: "event", value: "e" }] }],
      },
    ],
  })),
  Ereo: traces(IMPORT, (number) => ({
    id: traceIdOf(number),
    rootSpanId: spanId(1),
    timeOrigin: 1772366400000,
    metadata: { method: "GET", pathname: "/cart", statusCode: 200 },
    spans: [
      ereoSpan(1, {
        traceId: traceIdOf(number),
        attributes: { note: "n" },
        events: [{ name: "e", time: 1 }],
      }),
    ],
  })),
  "execution-tracer": traces(IMPORT, (number) =>
    executionRun("+a !a", { note: "n" }).map((record) => ({ ...record, trace_id: `tr_${number}` })),
  ),
  execution: records("/v1/cer/ai/certify", (number) =>
    execution({
      executionId: `x${number}`,
      modelVersion: "v",
      appId: "a",
      runId: `r${number}`,
      stepId: "s",
      stepIndex: 0,
      workflowId: "w",
      conversationId: "c",
      traceId: traceIdOf(number),
      signals: [contextSignal(number)],
      metadata: { note: "n" },
    }),
  ),
  "sealed record": records("/api/attest", (number) =>
    sealed({ executionId: `s${number}` }, { createdAt: AT, meta: { note: "n" } }),
  ),
};

const VIEWS = {
  trace: ({ traceId }) =>
    ["spans", "outline", "steps", "export/otlp", "export/html"].map(
      (view) => `/api/v1/traces/${traceId}/${view}`,
    ),
  record: ({ certificateHash }) =>
    ["", "/redacted"].map((view) => `/api/v1/records/${certificateHash}${view}`),
  operational: ({ id }) => [`/api/v1/inbox/signals/${encodeURIComponent(id)}`],
  "root-cause": ({ id }) => [`/api/v1/root-causes/${encodeURIComponent(id)}`],
};

/** Reads all that a project holds of one kind, by every view of it. Gives the text, and the paths that failed. */
export async function readBack(project, kind: string) {
  const isSignal = !["trace", "record"].includes(kind);
  const list = isSignal ? `${SIGNALS}?kind=${kind}` : `/api/v1/${kind}s?`;
  const items = await project.all(`${list}&limit=500`);
  const paths = [
    ...items.flatMap(VIEWS[kind] ?? (() => [])),
    ...(isSignal ? [`${list}&format=csv`] : []),
    ...(kind === "observation" ? [`${list}&format=parquet`, "/api/v1/streams"] : []),
    "/api/v1/overview?last=all",
    "/api/v1/search?q=a",
  ];
  const [texts, failed] = [[JSON.stringify(items)], []];
  for (const path of paths) {
    const { status, text } = await project.get(path).catch(() => ({ status: 500, text: "" }));
    if (status >= 500) failed.push(path.slice(0, 200));
    texts.push(text);
  }
  return { text: texts.join("\n"), failed };
}
