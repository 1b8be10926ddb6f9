// Zipkin v2. One span may come in several records, and the two sides of a call may share one id.
import { z } from "zod";
import { OpaqueObject } from "../json";
import { parseWith, type Parsed } from "../problems";
import { toKeyValues } from "./attributes";
import {
  contentPiece,
  fromMicros,
  madeUpSpanId,
  Microseconds,
  nanosText,
  newOrigin,
  newSpan,
  NOTES,
  numberOrText,
  orEmpty,
  type Assembly,
  type Piece,
  type SentPiece,
} from "./conversion";
import { FullTraceId, ParentId, SpanId, unpadded } from "./ids";
import type { SentSpan } from "./otlp-request";
import { optional } from "./otlp-span";

const ENDPOINT_FIELDS = ["serviceName", "ipv4", "ipv6", "port"] as const;

const Endpoint = z.object({
  serviceName: optional(z.string()),
  ipv4: optional(z.string()),
  ipv6: optional(z.string()),
  port: optional(numberOrText(z.number())),
});

const ZipkinSpan = z.object({
  traceId: unpadded(FullTraceId, 32),
  id: unpadded(SpanId, 16),
  parentId: ParentId,
  name: optional(z.string()),
  kind: optional(z.string().toUpperCase()),
  timestamp: optional(Microseconds),
  duration: Microseconds.nullish().transform((duration) => duration ?? undefined),
  localEndpoint: optional(Endpoint),
  remoteEndpoint: optional(Endpoint),
  annotations: orEmpty(z.object({ timestamp: Microseconds, value: z.string() })),
  tags: optional(OpaqueObject),
  shared: optional(z.boolean()),
});
type ZipkinSpan = z.output<typeof ZipkinSpan>;

export function readZipkinSpan(value: unknown): Parsed<SentPiece> {
  const record = parseWith(ZipkinSpan, value);
  if (!record.ok) return record;
  const { traceId, id, parentId = null } = record.value;
  return {
    ok: true,
    value: { ...contentPiece("zipkin", traceId, record.value, true), group: id, parentGroup: parentId },
  };
}

const agree = (a: unknown, b: unknown): boolean => a === undefined || b === undefined || a === b;

const sameEndpoint = (a: ZipkinSpan, b: ZipkinSpan): boolean =>
  ENDPOINT_FIELDS.every((field) => agree(a.localEndpoint?.[field], b.localEndpoint?.[field]));

/** Records that start at different times are different spans, even under one id. */
function areParts(a: ZipkinSpan, b: ZipkinSpan): boolean {
  const isSameSide = a.shared === b.shared || (!b.kind && !b.timestamp && b.localEndpoint !== undefined);
  const fields = ["timestamp", "duration", "kind", "name", "parentId"] as const;
  return isSameSide && fields.every((field) => agree(a[field], b[field])) && sameEndpoint(a, b);
}

/** The spans under one id, with the one that keeps the id first. */
function mergeParts(records: ZipkinSpan[]): ZipkinSpan[] {
  const hasClient = records.some(({ kind }) => kind === "CLIENT");
  for (const record of records) if (hasClient && record.kind === "SERVER") record.shared = true;
  const lateness = ({ timestamp, shared }: ZipkinSpan): number => (timestamp ? 0 : 2) + (shared ? 1 : 0);
  records.sort((a, b) => lateness(a) - lateness(b) || (a.timestamp ?? 0) - (b.timestamp ?? 0));

  const spans: ZipkinSpan[] = [];
  for (const part of records) {
    const whole = spans.find((span) => areParts(span, part));
    if (!whole) {
      spans.push(part);
      continue;
    }
    // Parsed JSON has no undefined members, so spreading keeps whatever either part knows.
    Object.assign(
      whole,
      { ...part, ...whole },
      {
        localEndpoint: { ...part.localEndpoint, ...whole.localEndpoint },
        annotations: [...whole.annotations, ...part.annotations],
        tags: { ...part.tags, ...whole.tags },
      },
    );
  }
  return spans.sort((a, b) => Number(a.shared ?? false) - Number(b.shared ?? false));
}

function convert(record: ZipkinSpan, ids: { spanId: string; parentSpanId: string | undefined }): SentSpan {
  const { timestamp, duration, localEndpoint: local, remoteEndpoint: remote, tags = {} } = record;
  const start = timestamp ? fromMicros(timestamp) : undefined;
  const span = newSpan({
    ...ids,
    traceId: record.traceId,
    name: record.name ?? "",
    kind: record.kind,
    start,
    end: start && duration !== undefined ? start + fromMicros(duration) : undefined,
    attributes: toKeyValues({
      "peer.service": remote?.serviceName,
      "network.peer.address": remote?.ipv4 ?? remote?.ipv6,
      "network.peer.port": remote?.port,
      "zipkin.id": ids.spanId === record.id ? undefined : record.id,
      [NOTES.shared]: record.shared,
      "zipkin.duration_us": start ? undefined : duration,
      ...tags,
    }),
    events: record.annotations.map(({ timestamp, value }) => ({
      timeUnixNano: nanosText(fromMicros(timestamp)),
      name: value,
      attributes: [],
    })),
    status: "error" in tags ? "error" : "unset",
    message: typeof tags.error === "string" ? tags.error : undefined,
  });
  const origin = newOrigin({
    "service.name": local?.serviceName,
    "network.local.address": local?.ipv4 ?? local?.ipv6,
    "network.local.port": local?.port,
  });
  return { span, origin, group: record.id };
}

export function assembleZipkin(pieces: Piece[]): Assembly {
  const byId = new Map<string, ZipkinSpan[]>();
  for (const { text } of pieces) {
    const record = JSON.parse(text) as ZipkinSpan;
    if (!byId.get(record.id)?.push(record)) byId.set(record.id, [record]);
  }
  for (const [id, records] of byId) byId.set(id, mergeParts(records));

  const idAt = (id: string, place: number): string => (place > 0 ? madeUpSpanId(id, place) : id);
  const parentOf = (record: ZipkinSpan, first: ZipkinSpan | undefined): string | undefined => {
    if (record.shared && !first?.shared) return record.id;
    if (!record.parentId) return undefined;
    const servers = byId.get(record.parentId) ?? [];
    return idAt(
      record.parentId,
      servers.findIndex((server) => server.shared && sameEndpoint(server, record)),
    );
  };
  const spans = [...byId].flatMap(([id, records]) =>
    records.map((record, place) =>
      convert(record, { spanId: idAt(id, place), parentSpanId: parentOf(record, records[0]) }),
    ),
  );
  return { spans };
}
