import protobuf from "protobufjs";
import { mostValuesIn } from "../json";
import { parseWith, refuse, type Parsed } from "../problems";
import { readOtlpRequest, type SentSpan } from "./otlp-request";
import { OtlpSpan } from "./otlp-span";
import { QuickSpanReader } from "./quick-span-reader";

/** The messages of OTLP's trace service, with each field under its JSON name. Spans are decoded one by one. */
const { root } = protobuf.parse(`
  syntax = "proto3";
  message Request { repeated ResourceSpans resourceSpans = 1; }
  message ResourceSpans { Resource resource = 1; repeated ScopeSpans scopeSpans = 2; string schemaUrl = 3; }
  message Resource { repeated KeyValue attributes = 1; uint32 droppedAttributesCount = 2; }
  message ScopeSpans { Scope scope = 1; repeated bytes spans = 2; string schemaUrl = 3; }
  message Scope { string name = 1; string version = 2; repeated KeyValue attributes = 3; uint32 droppedAttributesCount = 4; }
  message Span {
    bytes traceId = 1; bytes spanId = 2; string traceState = 3; bytes parentSpanId = 4; string name = 5; int32 kind = 6;
    fixed64 startTimeUnixNano = 7; fixed64 endTimeUnixNano = 8;
    repeated KeyValue attributes = 9; uint32 droppedAttributesCount = 10;
    repeated Event events = 11; uint32 droppedEventsCount = 12;
    repeated Link links = 13; uint32 droppedLinksCount = 14;
    SpanStatus status = 15; fixed32 flags = 16;
  }
  message Event { fixed64 timeUnixNano = 1; string name = 2; repeated KeyValue attributes = 3; uint32 droppedAttributesCount = 4; }
  message Link {
    bytes traceId = 1; bytes spanId = 2; string traceState = 3;
    repeated KeyValue attributes = 4; uint32 droppedAttributesCount = 5; fixed32 flags = 6;
  }
  message SpanStatus { string message = 2; int32 code = 3; }
  message KeyValue { string key = 1; AnyValue value = 2; }
  message AnyValue {
    oneof value {
      string stringValue = 1; bool boolValue = 2; int64 intValue = 3; double doubleValue = 4;
      ArrayValue arrayValue = 5; KeyValueList kvlistValue = 6; bytes bytesValue = 7;
    }
  }
  message ArrayValue { repeated AnyValue values = 1; }
  message KeyValueList { repeated KeyValue values = 1; }
  message Response { PartialSuccess partialSuccess = 1; }
  message PartialSuccess { int64 rejectedSpans = 1; string errorMessage = 2; }
  message Status { int32 code = 1; string message = 2; }
`);

type Decoded = protobuf.Message & Record<string, unknown>;
type DecodedRequest = Decoded & { resourceSpans: (Decoded & { scopeSpans: Decoded[] })[] };

/** In the shape of OTLP JSON, with ids in base64. */
function asJson(name: string, message: unknown): unknown {
  return message && root.lookupType(name).toObject(message as Decoded, { longs: String, bytes: String });
}

export function readSpanBySchema(bytes: Uint8Array, path?: (string | number)[]): Parsed<OtlpSpan> {
  return parseWith(OtlpSpan, asJson("Span", root.lookupType("Span").decode(bytes)), path);
}

const SIZED = 2;

/** An empty message is two bytes long, and about a hundred once it is decoded. */
function holdsMoreMessagesThan(most: number, bytes: Uint8Array): boolean {
  if (bytes.length < 2 * most) return false;
  const [wire, span] = [protobuf.Reader.create(bytes), root.lookupType("Span")];
  let count = 0;
  function visit(type: protobuf.Type, end: number, depth: number): void {
    while (wire.pos < end && count <= most) {
      const tag = wire.uint32();
      const field = tag % 8 === SIZED ? type.fieldsById[tag >>> 3]?.resolve() : undefined;
      const inner = field?.name === "spans" ? span : field?.resolvedType;
      if (inner instanceof protobuf.Type && depth <= protobuf.util.recursionLimit) {
        count++;
        visit(inner, wire.uint32() + wire.pos, depth + 1);
      } else wire.skipType(tag % 8);
    }
  }
  visit(root.lookupType("Request"), bytes.length, 0);
  return count > most;
}

export function readProtobufRequest(bytes: Uint8Array): Parsed<Parsed<SentSpan>[]> {
  try {
    const most = mostValuesIn(bytes.length);
    if (holdsMoreMessagesThan(most, bytes))
      return refuse("", `The request holds more than the limit of ${most} values.`);
    const request = root.lookupType("Request").decode(bytes) as DecodedRequest;
    const quick = new QuickSpanReader(bytes);
    const resourceSpans = request.resourceSpans.map(({ resource, schemaUrl, scopeSpans }) => ({
      resource: asJson("Resource", resource),
      schemaUrl,
      scopeSpans: scopeSpans.map(({ scope, schemaUrl, spans }) => ({
        scope: asJson("Scope", scope),
        schemaUrl,
        spans,
      })),
    }));
    return readOtlpRequest({ resourceSpans }, (given, path) => {
      const span = quick.read(given as Uint8Array);
      return span ? { ok: true, value: span } : readSpanBySchema(given as Uint8Array, path);
    });
  } catch (error) {
    const cause = error instanceof Error ? error.message : "unreadable";
    return cause.includes("max depth")
      ? refuse("", `The protobuf nests deeper than the limit of ${protobuf.util.recursionLimit} levels.`)
      : refuse("", `This is not an OTLP protobuf request: ${cause}.`);
  }
}

export function encodeMessage(name: "Request" | "Span" | "Response" | "Status", message: object): Uint8Array {
  const type = root.lookupType(name);
  return type.encode(type.fromObject(message)).finish();
}
