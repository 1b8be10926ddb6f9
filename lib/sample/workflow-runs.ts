// Two traces in other formats: the refund workflow as execution-tracer records it, and the shop's page as Ereo does.
import type { ProjectContext } from "@/lib/core/context";
import { sha256Hex } from "@/lib/formats/hash";
import type { Report } from "@/lib/formats/report";
import { importTraceFile } from "@/lib/traces/import-trace-file";
import { MINUTE, type Timeline } from "./timeline";

function refundRun(ts: number): object[] {
  const ids = { trace_id: `tr_${ts}_sample`, env_id: `env_${ts}_sample` };
  const steps: [offsetMs: number, node: string, status: string, meta?: object][] = [
    [1, "validate", "enter"],
    [14, "validate", "exit", { valid: true }],
    [15, "refund", "enter", { amount: "14.90 EUR" }],
    [17, "check policy", "enter"],
    [42, "check policy", "exit", { needsApproval: false }],
    [44, "call bank", "enter", { attempt: 1 }],
    [260, "call bank", "exit", { status: 429 }],
    [510, "call bank", "enter", { attempt: 2 }],
    [688, "call bank", "exit", { status: 200 }],
    [690, "refund", "exit"],
    [692, "notify customer", "enter", { channel: "email" }],
    [751, "notify customer", "exit"],
  ];
  return [
    { type: "env", ...ids, ts, source: "refund workflow", payload: { order: 58_237 } },
    ...steps.map(([offsetMs, node, status, meta], place) => ({
      type: "step",
      ...ids,
      step_id: place + 1,
      at: ts + offsetMs,
      node,
      status,
      meta,
    })),
  ];
}

function orderPage(timeOrigin: number): object {
  const traceId = sha256Hex(`page ${timeOrigin}`).slice(0, 32);
  const idOf = (name: string): string => sha256Hex(name).slice(0, 16);
  const ROOT = "GET /orders";
  const spans: [
    name: string,
    layer: string,
    parent: string | null,
    from: number,
    to: number,
    attributes: object,
  ][] = [
    [
      ROOT,
      "request",
      null,
      0,
      96,
      { "http.method": "GET", "http.pathname": "/orders", "http.status_code": 200 },
    ],
    ["route.match", "routing", ROOT, 0.4, 1.1, { "route.pattern": "/orders" }],
    ["auth:requireAuth", "auth", ROOT, 1.5, 9, { "auth.result": "ok" }],
    ["loader:orders", "data", ROOT, 10, 71, { "loader.key": "orders", "cache.hit": false }],
    ["db.select", "database", "loader:orders", 13, 66, { "db.operation": "select", "db.row_count": 12 }],
    ["render", "custom", ROOT, 72, 95, {}],
  ];
  return {
    id: traceId,
    rootSpanId: idOf(ROOT),
    timeOrigin,
    spans: spans.map(([name, layer, parent, startTime, endTime, attributes]) => ({
      id: idOf(name),
      traceId,
      parentId: parent && idOf(parent),
      name,
      layer,
      startTime,
      endTime,
      attributes,
    })),
  };
}

/** Adds two traces, neither with an error. Loading them again adds nothing. */
export function loadSampleRuns(context: ProjectContext, { end }: Timeline): Promise<Report> {
  const file = [...refundRun(end - 40 * MINUTE), orderPage(end - 47 * MINUTE)];
  return importTraceFile(context, Buffer.from(JSON.stringify(file)), {});
}
