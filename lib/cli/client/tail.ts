import type { SpanDetail } from "@/lib/formats/traces/span-views";
import { LIVE_PATH, type LiveMessage } from "@/lib/live/schemas";
import { ApiError, pause } from "@/lib/sdk/client/http";
import type { TraceOutline, TraceSummary } from "@/lib/traces/schemas";
import { Remote, type RemoteFlags } from "./remote";
import { listen, untilInterrupted } from "./socket";
import { drawTrace, filterSpans, type SpanFilter, type TreeSpan } from "./trace-tree";

interface TailFlags extends RemoteFlags, SpanFilter {
  verbose?: boolean;
  last?: number;
  count?: number;
}

/** No format says when a trace is complete, so one is printed once it has gone this long without a new span. */
const QUIET_MS = 1000;
/** A trace that never goes quiet is printed all the same. */
const LONGEST_HOLD_MS = 10_000;
const POLL_MS = 100;
const MOST_REMEMBERED = 10_000;

/** The traces that have changed since they were last printed. */
class Backlog {
  private readonly spanCounts = new Map<string, number>();
  private readonly waiting = new Map<string, { dueAt: number; latestAt: number; isUpdate: boolean }>();

  /** A wait of null only remembers the trace. */
  note({ traceId, spanCount }: TraceSummary, waitMs: number | null): void {
    const known = this.spanCounts.get(traceId);
    if (known === spanCount) return;
    this.spanCounts.set(traceId, spanCount);
    if (waitMs !== null) {
      const now = Date.now();
      const { latestAt = now + LONGEST_HOLD_MS, isUpdate = known !== undefined } =
        this.waiting.get(traceId) ?? {};
      this.waiting.set(traceId, { dueAt: Math.min(now + waitMs, latestAt), latestAt, isUpdate });
    }
    for (const oldest of this.spanCounts.keys()) {
      if (this.spanCounts.size <= MOST_REMEMBERED) break;
      this.spanCounts.delete(oldest);
      if (this.waiting.delete(oldest))
        console.error(`Traces come faster than they can be shown; ${oldest} is left out.`);
    }
  }

  takeDue(): { traceId: string; isUpdate: boolean } | undefined {
    for (const [traceId, { dueAt, isUpdate }] of this.waiting) {
      if (dueAt <= Date.now() && this.waiting.delete(traceId)) return { traceId, isUpdate };
    }
    return undefined;
  }
}

/** Says whether there was anything to print. */
async function printTrace(
  remote: Remote,
  traceId: string,
  flags: TailFlags & { isUpdate: boolean },
): Promise<boolean> {
  const path = `/api/v1/traces/${encodeURIComponent(traceId)}`;
  const { trace, spans: all } = await remote.json<TraceOutline>(`${path}/outline`);
  const spans = new Map<string, TreeSpan>(filterSpans(all, flags).map((span) => [span.spanId, span]));
  if (spans.size === 0) return false;
  if (flags.verbose) {
    for await (const { spanId, attributes, events, statusMessage } of remote.items<SpanDetail>(
      `${path}/spans`,
    ))
      Object.assign(spans.get(spanId) ?? {}, { attributes, events, statusMessage });
  }
  const shown = [...spans.values()];
  const { isUpdate } = flags;
  console.log(
    flags.json ? JSON.stringify({ trace, isUpdate, spans: shown }) : drawTrace(trace, shown, isUpdate),
  );
  return true;
}

async function printAsDue(
  remote: Remote,
  backlog: Backlog,
  flags: TailFlags,
  stop: AbortSignal,
): Promise<void> {
  for (let left = flags.count ?? Infinity; left > 0 && !stop.aborted;) {
    const due = backlog.takeDue();
    try {
      if (!due) await pause(POLL_MS, stop);
      else if (await printTrace(remote, due.traceId, { ...flags, isUpdate: due.isUpdate })) left--;
    } catch (error) {
      if (!(error instanceof ApiError) || !(error.isPassing || error.status === 404)) throw error;
      console.error(`Trace ${due?.traceId} is left out. ${error.message}`);
    }
  }
}

export async function tail(flags: TailFlags): Promise<void> {
  const remote = new Remote(flags);
  // The socket admits a key that may only write, and then tells it nothing.
  await remote.json("/api/v1/traces?limit=1");

  const backlog = new Backlog();
  const stopping = untilInterrupted();
  let hasBegun = false;
  const listening = listen(remote.url.replace(/^http/, "ws") + LIVE_PATH, {
    headers: remote.headers,
    stop: stopping.signal,
    onOpen() {},
    onMessage(given) {
      const message = given as LiveMessage;
      if (message.type === "trace:update") backlog.note(message.trace, QUIET_MS);
      if (message.type !== "initial") return;
      // It comes again after a break, and then holds what was missed.
      for (const [age, trace] of [...message.traces.entries()].reverse())
        backlog.note(trace, hasBegun ? QUIET_MS : age < (flags.last ?? 0) ? 0 : null);
      if (!hasBegun) console.error(`Waiting for traces from ${remote.url}. Ctrl-C stops.`);
      hasBegun = true;
    },
  });
  await Promise.race([listening, printAsDue(remote, backlog, flags, stopping.signal)]).finally(() =>
    stopping.abort(),
  );
}
