import { createInterface } from "node:readline";
import { isObject, parseJson, type JsonObject } from "@/lib/formats/json";
import { createClient } from "@/lib/sdk/client/client";
import { ApiError } from "@/lib/sdk/client/http";
import type { Drop } from "@/lib/sdk/client/queue";
import { EXIT, UsageError } from "../exit";
import { printable } from "../terminal";
import { EreoTraces } from "./ereo-traces";
import { setExitCode } from "./failure";
import { Remote, type RemoteFlags } from "./remote";
import { listen, untilInterrupted } from "./socket";

const TRACE_SOCKET = "/__ereo/trace-ws";

/** Ereo has no wall clock, so a trace is dated by its arrival and must not wait long. */
const FLUSH_INTERVAL_MS = 50;
const QUEUED_BEFORE_WAITING = 200;

function socketUrl(app: string): string {
  if (!/^(http|ws)s?:\/\/[^#]+$/.test(app) || !URL.canParse(app))
    throw new UsageError("Give the app's address, such as http://localhost:3000, or - for standard input.");
  const url = new URL(app.replace(/^http/, "ws"));
  if (url.pathname === "/") url.pathname = TRACE_SOCKET;
  return url.href;
}

function announce({ id, metadata, spans }: JsonObject, asJson: boolean | undefined): void {
  const { method, pathname } = isObject(metadata) ? metadata : {};
  const spanCount = Object.keys(spans ?? {}).length;
  const words = [id, method, pathname, `(${spanCount} ${spanCount === 1 ? "span" : "spans"})`];
  console.log(
    asJson
      ? JSON.stringify({ traceId: id, method, pathname, spanCount })
      : printable(words.filter(Boolean).join(" ")),
  );
}

async function readRecording(
  onMessage: (message: JsonObject) => Promise<unknown>,
  signal: AbortSignal,
): Promise<void> {
  let number = 0;
  for await (const line of createInterface({ input: process.stdin, signal })) {
    number++;
    const message = parseJson(line);
    if (message.ok && isObject(message.value) && "type" in message.value) await onMessage(message.value);
    else if (line.trim() !== "") {
      console.error(`Line ${number} is not a message of Ereo's trace socket; it is left out.`);
      setExitCode(EXIT.failure);
    }
  }
}

export async function forward(app: string, flags: RemoteFlags & { once?: boolean }): Promise<void> {
  const source = app === "-" ? undefined : socketUrl(app);
  const remote = new Remote(flags);
  // An empty export, so that a wrong address or key shows now and not at the first trace.
  await remote.request("/v1/traces", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: "{}",
  });

  const stopping = untilInterrupted();
  function onDrop({ items, message, error }: Drop): void {
    const ids = items.slice(0, 3).map((trace) => (trace as JsonObject).id);
    console.error(
      printable(`Not stored whole: ${ids.join(", ")}${items.length > 3 ? ", …" : ""}. ${message}`),
    );
    setExitCode(EXIT.failure);
    if (error instanceof ApiError && (error.status === 401 || error.status === 403)) stopping.abort();
  }
  // Without end: the queue's own bounds say when an outage has gone on too long.
  const client = createClient({
    url: remote.url,
    flushIntervalMs: FLUSH_INTERVAL_MS,
    maxRetries: Infinity,
    onDrop,
  });
  const traces = new EreoTraces();

  function onMessage(message: JsonObject): void {
    for (const trace of traces.read(message)) if (client.sendTrace(trace)) announce(trace, flags.json);
    if (flags.once && message.type === "initial") stopping.abort();
  }

  try {
    if (source) {
      const onOpen = (): void => console.error(`Forwarding from ${source} to ${remote.url}. Ctrl-C stops.`);
      await listen(source, { stop: stopping.signal, onOpen, onMessage });
    } else {
      await readRecording(async (message) => {
        onMessage(message);
        if (client.stats.queued >= QUEUED_BEFORE_WAITING) await client.flush();
      }, stopping.signal);
    }
  } finally {
    await client.close({ timeoutMs: 60_000 });
  }
  const { sent, dropped } = client.stats;
  console.log(flags.json ? JSON.stringify({ sent, dropped }) : `${sent} forwarded, ${dropped} dropped`);
}
