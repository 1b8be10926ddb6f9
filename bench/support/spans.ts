import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { toKeyValues } from "@/lib/formats/traces/attributes";
import { encodeMessage } from "@/lib/formats/traces/otlp-protobuf";
import type { Project } from "./attestary";
import { inFlight } from "./measure";

export const BATCH_SPANS = 512;
const TRACE_SPANS = 16;

export interface BenchSpan {
  traceId: string;
  spanId: string;
  parentSpanId: string | undefined;
  name: string;
  startTimeUnixNano: string;
  endTimeUnixNano: string;
  attributes: Record<string, string | number | boolean>;
}

function attributesOf(number: number): BenchSpan["attributes"] {
  return {
    "http.request.method": "GET",
    "url.path": `/orders/${number}`,
    "http.response.status_code": 200,
    "server.address": "orders.internal",
    "server.port": 8080,
    "network.protocol.version": "1.1",
    "user.id": `user-${number % 997}`,
    "cache.hit": number % 3 === 0,
    "queue.wait_ms": (number % 100) + 0.5,
    "deployment.region": "eu-west-1",
  };
}

/** A tree in which each span has up to four children. Ids are random, as tracers make them. */
export function traceOf(size: number, startMs: number): BenchSpan[] {
  const ids = randomBytes(16 + 8 * size).toString("hex");
  const idOf = (number: number): string => ids.slice(32 + 16 * number, 48 + 16 * number);
  const [traceId, start] = [ids.slice(0, 32), BigInt(Math.floor(startMs)) * 1_000_000n];
  return Array.from({ length: size }, (_, number) => ({
    traceId,
    spanId: idOf(number),
    parentSpanId: number === 0 ? undefined : idOf((number - 1) >> 2),
    name: number === 0 ? "GET /orders/{id}" : `step ${number % 50}`,
    startTimeUnixNano: String(start + BigInt(number) * 100_000n),
    endTimeUnixNano: String(start + BigInt(2 * size - number) * 100_000n),
    attributes: attributesOf(Math.floor(startMs % 100_000) + number),
  }));
}

export function spanBatches(count: number): BenchSpan[][] {
  const traces = (): BenchSpan[][] =>
    Array.from({ length: BATCH_SPANS / TRACE_SPANS }, () => traceOf(TRACE_SPANS, Date.now()));
  return Array.from({ length: count }, () => traces().flat());
}

/** OTLP protobuf. */
export function exportRequest(spans: BenchSpan[]): Uint8Array {
  const encoded = spans.map((span) =>
    encodeMessage("Span", {
      ...span,
      traceId: Buffer.from(span.traceId, "hex"),
      spanId: Buffer.from(span.spanId, "hex"),
      parentSpanId: span.parentSpanId && Buffer.from(span.parentSpanId, "hex"),
      kind: 2,
      attributes: toKeyValues(span.attributes),
    }),
  );
  const resource = { attributes: toKeyValues({ "service.name": "orders" }) };
  return encodeMessage("Request", { resourceSpans: [{ resource, scopeSpans: [{ spans: encoded }] }] });
}

/** Throws if any span was refused. */
export async function sendSpans(project: Project, request: Uint8Array): Promise<void> {
  assert.equal(await project.post("/v1/traces", request, "application/x-protobuf"), "");
}

export function sendInBatches(project: Project, spans: BenchSpan[]): Promise<void> {
  const starts = Array.from(
    { length: Math.ceil(spans.length / BATCH_SPANS) },
    (_, batch) => batch * BATCH_SPANS,
  );
  return inFlight(2, starts, (start) =>
    sendSpans(project, exportRequest(spans.slice(start, start + BATCH_SPANS))),
  );
}
