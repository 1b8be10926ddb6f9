import { useRouter } from "next/navigation";
import { useEffect, useEffectEvent, useState } from "react";
import { ACCESS_ENDED, LIVE_PATH, type LiveMessage, type TraceEvent } from "@/lib/live/schemas";

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 30_000;

/** Follows a project's traces, and says whether it is connected. Each connection begins with `initial`. */
export function useTraceEvents(project: string, onEvent: (event: TraceEvent) => void): boolean {
  const router = useRouter();
  const [isConnected, setConnected] = useState(false);
  const handle = useEffectEvent(onEvent);

  useEffect(() => {
    const stop = new AbortController();
    let socket: WebSocket;
    let retry: number | undefined;
    let failures = 0;

    function onMessage({ data }: MessageEvent<string>): void {
      const message = JSON.parse(data) as LiveMessage;
      if (message.type !== "initial" && message.type !== "trace:update") return;
      failures = 0;
      setConnected(true);
      handle(message);
    }

    function onClose({ code }: CloseEvent): void {
      setConnected(false);
      // The server then answers with the sign-in page or a 404, in place of what was shown.
      if (code === ACCESS_ENDED) return router.refresh();
      // Spread out, so that a restarted server is not met by every client at once.
      const delayMs = Math.min(FIRST_RETRY_MS * 2 ** failures++, LONGEST_RETRY_MS);
      retry = window.setTimeout(connect, delayMs * (0.5 + Math.random() / 2));
    }

    function connect(): void {
      socket = new WebSocket(
        `${location.origin.replace("http", "ws")}${LIVE_PATH}?${new URLSearchParams({ project })}`,
      );
      socket.addEventListener("message", onMessage, stop);
      socket.addEventListener("close", onClose, stop);
    }

    connect();
    return () => {
      stop.abort();
      clearTimeout(retry);
      socket.close();
    };
  }, [project, router]);

  return isConnected;
}
