import type { Problem } from "@/lib/formats/problems";

/** A refusal by the API, or a failure to reach it. */
export class RequestError extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly problems: Problem[] = [],
  ) {
    super(message);
  }
}

export const UNREACHABLE = "The server could not be reached. Check your connection and try again.";

export type Params = Record<string, string | number | null | undefined>;

export function givenParams(params: Params): Record<string, string> {
  return Object.fromEntries(
    Object.entries(params).flatMap(([name, value]) => (value == null ? [] : [[name, String(value)]])),
  );
}

/** The dashboard calls the same API as any other client, with its session in place of a key. */
export async function requestJson<Data>(path: string, params: Params, init?: RequestInit): Promise<Data> {
  const response = await fetch(`${path}?${new URLSearchParams(givenParams(params))}`, init).catch(() => {
    throw new RequestError(UNREACHABLE, 0);
  });
  // A report comes with 422 when nothing was accepted, and is still the answer.
  if (response.ok || response.status === 422) return (await response.json()) as Data;
  const refusal = (await response.json().catch(() => ({}))) as { message?: string; details?: Problem[] };
  const message =
    response.status === 401 ? "You are signed out. Reload the page to sign in." : refusal.message;
  throw new RequestError(
    message ?? `The server answered with status ${response.status}.`,
    response.status,
    refusal.details,
  );
}
