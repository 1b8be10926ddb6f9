// `attestary/sdk/node`: turns tracing on in a process that has no OpenTelemetry set-up of its own.
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import type { Client } from "./client/client";
import { registerProvider } from "./tracing/provider";

/** Every span then goes through the client's queue. Gives the function that turns tracing off. */
export function startTracing(client: Client, { serviceName }: { serviceName: string }): () => void {
  return registerProvider({
    serviceName,
    contextManager: new AsyncLocalStorageContextManager(),
    onSpan: (spans) => client.sendTrace({ resourceSpans: [spans] }),
  });
}
