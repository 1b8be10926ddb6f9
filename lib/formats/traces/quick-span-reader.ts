// From a span's protobuf straight to what `OtlpSpan` would make of it, with no message in between.
import protobuf from "protobufjs";
import type { AnyValue, KeyValue, OtlpSpan } from "./otlp-span";

/** A tag is a field's number times eight, plus one of these. */
const [VARINT, FIXED64, SIZED, FIXED32] = [0, 1, 2, 5];

const REMEMBERED_TEXTS = 1024;
const LONGEST_REMEMBERED = 64;
const HEX_CODES = Array.from("0123456789abcdef", (digit) => digit.charCodeAt(0));

const IRREGULAR = new Error("This span is for the schema to judge.");

/** Reads the spans of one request. */
export class QuickSpanReader {
  private readonly wire: protobuf.Reader;
  private readonly view: DataView;
  private readonly texts = new Array<string>(REMEMBERED_TEXTS).fill("");
  private readonly digits = { 8: new Array<number>(16).fill(0), 16: new Array<number>(32).fill(0) };

  constructor(private readonly request: Uint8Array) {
    this.wire = protobuf.Reader.create(request);
    this.view = new DataView(request.buffer, request.byteOffset, request.length);
  }

  /**
   * `bytes` is a part of the request. Undefined for whatever is wrong or rare, such as a link or a field of a
   * later version: the library and the schema then read the span, and word any refusal.
   */
  read(bytes: Uint8Array): OtlpSpan | undefined {
    if (bytes.buffer !== this.request.buffer) return undefined;
    this.wire.pos = bytes.byteOffset - this.request.byteOffset;
    this.wire.len = this.wire.pos + bytes.length;
    try {
      const span = this.span();
      return span.traceId && span.spanId ? span : undefined;
    } catch {
      return undefined;
    }
  }

  private span(): OtlpSpan {
    const { wire } = this;
    const span: OtlpSpan = {
      traceId: "",
      spanId: "",
      parentSpanId: undefined,
      flags: undefined,
      name: "",
      kind: 0,
      startTimeUnixNano: "0",
      endTimeUnixNano: "0",
      attributes: [],
      events: [],
      links: [],
      status: { code: 0 },
    };
    while (wire.pos < wire.len) {
      const tag = wire.tag();
      if (tag === 9 * 8 + SIZED) span.attributes.push(this.pair());
      else if (tag === 1 * 8 + SIZED) span.traceId = this.id(16);
      else if (tag === 2 * 8 + SIZED) span.spanId = this.id(8);
      else if (tag === 3 * 8 + SIZED) span.traceState = this.text() || undefined;
      else if (tag === 4 * 8 + SIZED) span.parentSpanId = this.id(8) || undefined;
      else if (tag === 5 * 8 + SIZED) span.name = this.text();
      else if (tag === 6 * 8 + VARINT) span.kind = wire.int32();
      else if (tag === 7 * 8 + FIXED64) span.startTimeUnixNano = this.time();
      else if (tag === 8 * 8 + FIXED64) span.endTimeUnixNano = this.time();
      else if (tag === 10 * 8 + VARINT) span.droppedAttributesCount = wire.uint32() || undefined;
      else if (tag === 11 * 8 + SIZED) span.events.push(this.event());
      else if (tag === 12 * 8 + VARINT) span.droppedEventsCount = wire.uint32() || undefined;
      else if (tag === 14 * 8 + VARINT) span.droppedLinksCount = wire.uint32() || undefined;
      else if (tag === 15 * 8 + SIZED) this.fillStatus(span.status);
      else if (tag === 16 * 8 + FIXED32) span.flags = wire.fixed32() || undefined;
      else throw IRREGULAR;
    }
    return span;
  }

  private event(): OtlpSpan["events"][number] {
    const { wire } = this;
    const outer = this.enter();
    const event: OtlpSpan["events"][number] = { timeUnixNano: "0", name: "", attributes: [] };
    while (wire.pos < wire.len) {
      const tag = wire.tag();
      if (tag === 1 * 8 + FIXED64) event.timeUnixNano = this.time();
      else if (tag === 2 * 8 + SIZED) event.name = this.text();
      else if (tag === 3 * 8 + SIZED) event.attributes.push(this.pair());
      else if (tag === 4 * 8 + VARINT) event.droppedAttributesCount = wire.uint32() || undefined;
      else throw IRREGULAR;
    }
    this.leave(outer);
    return event;
  }

  private fillStatus(status: OtlpSpan["status"]): void {
    const { wire } = this;
    const outer = this.enter();
    while (wire.pos < wire.len) {
      const tag = wire.tag();
      if (tag === 2 * 8 + SIZED) status.message = this.text() || undefined;
      else if (tag === 3 * 8 + VARINT) status.code = wire.int32();
      else throw IRREGULAR;
    }
    this.leave(outer);
  }

  private pair(): KeyValue {
    const outer = this.enter();
    this.expect(1 * 8 + SIZED);
    const key = this.text();
    this.expect(2 * 8 + SIZED);
    const value = this.value(false);
    this.leave(outer);
    return { key, value };
  }

  private value(isInList: boolean): AnyValue {
    const { wire } = this;
    const outer = this.enter();
    const tag = wire.tag();
    let value: AnyValue;
    if (tag === 1 * 8 + SIZED) value = { stringValue: this.text() };
    else if (tag === 2 * 8 + VARINT) value = { boolValue: wire.bool() };
    else if (tag === 3 * 8 + VARINT) value = { intValue: this.integer() };
    else if (tag === 4 * 8 + FIXED64) value = { doubleValue: this.double() };
    else if (tag === 5 * 8 + SIZED && !isInList) value = { arrayValue: { values: this.list() } };
    else throw IRREGULAR;
    this.leave(outer);
    return value;
  }

  private list(): AnyValue[] {
    const outer = this.enter();
    const values: AnyValue[] = [];
    while (this.wire.pos < this.wire.len) {
      this.expect(1 * 8 + SIZED);
      values.push(this.value(true));
    }
    this.leave(outer);
    return values;
  }

  private integer(): string {
    // The value fills its message, and four bytes hold 28 bits.
    return String(this.wire.len - this.wire.pos <= 4 ? this.wire.uint32() : this.wire.int64());
  }

  private double(): number | string {
    const double = this.wire.double();
    return Number.isFinite(double) ? double : String(double);
  }

  private time(): string {
    const time = this.view.getBigInt64(this.take(8), true);
    if (time < 0n) throw IRREGULAR;
    return String(time);
  }

  /** In hex, or "" if it is empty or all zeros. */
  private id(length: 8 | 16): string {
    const size = this.wire.uint32();
    if (size === 0) return "";
    if (size !== length) throw IRREGULAR;
    const [start, digits] = [this.take(size), this.digits[length]];
    let bits = 0;
    for (let at = 0; at < size; at++) {
      const byte = this.view.getUint8(start + at);
      digits[2 * at] = HEX_CODES[byte >> 4] as number;
      digits[2 * at + 1] = HEX_CODES[byte & 15] as number;
      bits |= byte;
    }
    return bits === 0 ? "" : String.fromCharCode(...digits);
  }

  /** Keys, names and most values recur in every span, so short ASCII texts are made once. */
  private text(): string {
    const { wire, request, texts } = this;
    const before = wire.pos;
    const size = wire.uint32();
    const start = this.take(size);
    let slot = -1;
    if (size <= LONGEST_REMEMBERED) {
      let [hash, bits] = [0, 0];
      for (let at = start; at < start + size; at++) {
        hash = (Math.imul(hash, 31) + (request[at] as number)) | 0;
        bits |= request[at] as number;
      }
      if (bits < 0x80) slot = (hash >>> 0) % REMEMBERED_TEXTS;
    }
    const known = slot < 0 ? undefined : texts[slot];
    if (known?.length === size) {
      let at = 0;
      while (at < size && known.charCodeAt(at) === request[start + at]) at++;
      if (at === size) return known;
    }
    wire.pos = before;
    const text = wire.stringVerify();
    if (slot >= 0) texts[slot] = text;
    return text;
  }

  private expect(tag: number): void {
    if (this.wire.tag() !== tag) throw IRREGULAR;
  }

  /** Passes over some bytes, and gives where they start. */
  private take(size: number): number {
    const start = this.wire.pos;
    this.wire.skip(size);
    return start;
  }

  /** Confines reading to the message that starts here. Gives the end of the one around it, for `leave`. */
  private enter(): number {
    const { wire } = this;
    const outer = wire.len;
    const end = wire.uint32() + wire.pos;
    if (end > outer) throw IRREGULAR;
    wire.len = end;
    return outer;
  }

  private leave(outer: number): void {
    if (this.wire.pos !== this.wire.len) throw IRREGULAR;
    this.wire.len = outer;
  }
}
