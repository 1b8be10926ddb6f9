import { isObject, type JsonObject } from "@/lib/formats/json";

const MOST_HELD_SPANS = 100_000;

/**
 * Turns the messages of Ereo's trace socket into whole traces. Ereo cuts a finished trace off at 500 spans,
 * losing even its root, but announces every span as it ends. So those are held, and put back.
 */
export class EreoTraces {
  private readonly ended = new Map<unknown, JsonObject[]>();
  private held = 0;

  read({ type, span, trace, traces }: JsonObject): JsonObject[] {
    if (type === "span:end" && isObject(span)) this.hold(span);
    const finished: unknown[] = type === "initial" ? [traces].flat() : type === "trace:end" ? [trace] : [];
    return finished.filter(isObject).map((one) => {
      const announced = this.release(one.id).map((span) => [span.id, span]);
      return isObject(one.spans)
        ? { ...one, spans: { ...Object.fromEntries(announced), ...one.spans } }
        : one;
    });
  }

  private hold(span: JsonObject): void {
    if (!this.ended.get(span.traceId)?.push(span)) this.ended.set(span.traceId, [span]);
    this.held++;
    // A trace that is under the app's minimum duration never gets its `trace:end`.
    while (this.held > MOST_HELD_SPANS) this.release(this.ended.keys().next().value);
  }

  private release(traceId: unknown): JsonObject[] {
    const spans = this.ended.get(traceId) ?? [];
    this.ended.delete(traceId);
    this.held -= spans.length;
    return spans;
  }
}
