import { useEffect, useRef } from "react";

/** Runs `work` at once, and then at most once an interval for as long as it is asked for. No request is lost. */
export function useThrottled(work: () => void, intervalMs: number): () => void {
  const state = useRef<{ timer?: number | undefined; isOwed?: boolean }>({});
  useEffect(() => {
    const current = state.current;
    return () => {
      clearTimeout(current.timer);
      current.timer = undefined;
    };
  }, []);

  return function request(): void {
    const current = state.current;
    current.isOwed = current.timer !== undefined;
    if (current.isOwed) return;
    work();
    current.timer = window.setTimeout(() => {
      current.timer = undefined;
      if (current.isOwed) request();
    }, intervalMs);
  };
}
