import type { Overview } from "@/lib/overview/schemas";

export interface SnippetFacts {
  publicUrl: string;
  /** Chosen by the server, so that its render and the browser's agree. */
  nowMs: number;
  traceId: string;
}

/** Commands for a POSIX shell. `key` may be the name of a variable. */
export function firstCommands(
  { publicUrl, nowMs, traceId }: SnippetFacts,
  key: string,
): Record<keyof Overview["arrived"], string> {
  const post = (path: string, ...rest: string[]): string =>
    [`curl --fail-with-body '${publicUrl}${path}'`, `-H "Authorization: Bearer ${key}"`, ...rest].join(
      " \\\n  ",
    );
  const json = (body: object): string[] => [
    "-H 'Content-Type: application/json'",
    `-d '${JSON.stringify(body, null, 1).replace(/\n */g, " ")}'`,
  ];
  const span = {
    traceId,
    spanId: traceId.slice(16),
    name: "first trace",
    startTimeUnixNano: `${nowMs - 250}000000`,
    endTimeUnixNano: `${nowMs}000000`,
  };
  return {
    signal: `printf 'timestamp,value\\n${new Date(nowMs).toISOString()},250\\n' |\n${post("/api/v1/import?stream=com.example:latency&unit=ms", "--data-binary @-")}`,
    trace: post("/v1/traces", ...json({ resourceSpans: [{ scopeSpans: [{ spans: [span] }] }] })),
    record: post(
      "/v1/cer/ai/certify",
      ...json({ model: "my-model", input: "Hello?", output: "Hello.", traceId }),
    ),
  };
}
