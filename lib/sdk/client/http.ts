// One request to the server, repeated while the failure is of a kind that passes.
import type { Problem } from "@/lib/formats/problems";
import { LONGEST_WAIT_MS, withDefaults } from "../limits";

export interface RetryOptions {
  /** After the first attempt. 8 by default, which outlasts an outage of about a minute. */
  maxRetries?: number;
  /** The first wait, 500 by default. It doubles up to 30 s, and is never shorter than `Retry-After`. */
  retryDelayMs?: number;
  /** For each attempt. 30,000 by default. */
  timeoutMs?: number;
}

export class ApiError extends Error {
  override readonly name = "ApiError";
  /** Undefined if no answer came. */
  readonly status: number | undefined;
  readonly details: (Problem | string)[];
  readonly retryAfterMs: number;

  constructor(
    /** The server's own, such as `UNAUTHORIZED`, or `UNREACHABLE`. */
    readonly code: string,
    message: string,
    {
      status,
      details = [],
      retryAfterMs = 0,
    }: Partial<Pick<ApiError, "status" | "details" | "retryAfterMs">> = {},
  ) {
    super(message);
    this.status = status;
    this.details = details;
    this.retryAfterMs = retryAfterMs;
  }

  /** Whether the same request may succeed later. */
  get isPassing(): boolean {
    return this.code === "UNREACHABLE" || [408, 429, 502, 503, 504].includes(this.status ?? 0);
  }
}

const LONGEST_BACK_OFF_MS = 30_000;

/** Seconds, or a date. */
function readRetryAfter(header: string | null): number {
  const wait = /^\d+$/.test(header ?? "") ? Number(header) * 1000 : Date.parse(header ?? "") - Date.now();
  return wait > 0 ? Math.min(wait, LONGEST_WAIT_MS) : 0;
}

/** A proxy may answer in the server's place, with a body of any kind. */
export async function refusalOf(response: Response): Promise<ApiError> {
  const { status, headers } = response;
  const body = (await response.json().catch(() => null)) as Record<string, unknown> | null;
  const movedTo = headers.get("location");
  return new ApiError(
    typeof body?.error === "string" ? body.error : `HTTP_${status}`,
    typeof body?.message === "string"
      ? body.message
      : `The server answered ${status}${movedTo ? `, and points to ${movedTo}` : ""}.`,
    {
      status,
      details: Array.isArray(body?.details) ? (body.details as ApiError["details"]) : [],
      retryAfterMs: readRetryAfter(headers.get("retry-after")),
    },
  );
}

export function unreachable(url: string, error: unknown): ApiError {
  const { message, code } = ((error as Error).cause ?? error) as { message?: string; code?: string };
  return new ApiError("UNREACHABLE", `No answer came from ${url} (${message || code}).`);
}

/** Ends early, without an error, if the signal aborts. */
export function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, signal.aborted ? 0 : ms);
    signal.addEventListener("abort", end);
  });
}

/** Half of it is random, so that clients which failed together do not return together. */
export function backOffMs(failures: number, firstMs: number): number {
  return Math.min(firstMs * 2 ** Math.min(failures, 30), LONGEST_BACK_OFF_MS) * (0.5 + Math.random() / 2);
}

export type Send = (url: string, init: RequestInit, cancel?: AbortSignal) => Promise<string>;

/** The function gives the body of a success, or of a report in which everything was rejected (422). */
export function createSender(options: RetryOptions): Send {
  const { maxRetries, retryDelayMs, timeoutMs } = withDefaults(options, {
    maxRetries: 8,
    retryDelayMs: 500,
    timeoutMs: 30_000,
  });

  async function attempt(url: string, init: RequestInit, cancel: AbortSignal): Promise<string | ApiError> {
    const ending = new AbortController();
    const end = (): void => ending.abort(new Error(`it took over ${timeoutMs} ms`));
    const timer = setTimeout(end, timeoutMs);
    cancel.addEventListener("abort", end);
    try {
      const response = await fetch(url, { ...init, redirect: "manual", signal: ending.signal });
      return await (response.ok || response.status === 422 ? response.text() : refusalOf(response));
    } catch (error) {
      return unreachable(url, error);
    } finally {
      clearTimeout(timer);
      cancel.removeEventListener("abort", end);
    }
  }

  return async (url, init, cancel = new AbortController().signal) => {
    for (let failures = 0; ; failures++) {
      cancel.throwIfAborted();
      const answer = await attempt(url, init, cancel);
      if (typeof answer === "string") return answer;
      if (!answer.isPassing || failures >= maxRetries) throw answer;
      await pause(Math.max(answer.retryAfterMs, backOffMs(failures, retryDelayMs)), cancel);
    }
  };
}
