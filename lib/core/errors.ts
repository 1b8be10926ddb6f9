import { driverError, isOutage } from "@/db/errors";
import { describeProblem, type Problem } from "@/lib/formats/problems";

/** Every way in which an operation refuses. Each transport maps these in one place. */
export type ErrorCode =
  | "INVALID_REQUEST"
  | "INVALID_BUNDLE"
  | "UNAUTHORIZED"
  | "FORBIDDEN"
  | "NOT_FOUND"
  | "CONFLICT"
  | "ERASED"
  | "EXECUTION_MUTATION_DETECTED"
  | "INVALID_HASH_FORMAT"
  | "LOG_BROKEN"
  | "PAYLOAD_TOO_LARGE"
  | "UNSUPPORTED_MEDIA_TYPE"
  | "RATE_LIMITED"
  | "SERVICE_UNAVAILABLE"
  | "INTERNAL_ERROR";

interface ErrorExtras {
  problems?: Problem[];
  retryAfterSeconds?: number;
}

export class AppError extends Error {
  override readonly name = "AppError";
  readonly problems: Problem[];
  readonly retryAfterSeconds: number | undefined;

  constructor(
    readonly code: ErrorCode,
    message: string,
    { problems = [], retryAfterSeconds }: ErrorExtras = {},
  ) {
    super(message);
    this.problems = problems;
    this.retryAfterSeconds = retryAfterSeconds;
  }
}

/** By name, because the server and Next's bundle each have their own copy of the class. */
export function isAppError(error: unknown): error is AppError {
  return error instanceof Error && error.name === "AppError";
}

const MOST_PROBLEMS = 100;

export function errorFromProblems(code: ErrorCode, problems: Problem[]): AppError {
  const message = problems.slice(0, 5).map(describeProblem).join("; ");
  return new AppError(code, message, { problems: problems.slice(0, MOST_PROBLEMS) });
}

export function invalidField(field: string, reason: string): AppError {
  return errorFromProblems("INVALID_REQUEST", [{ field, reason }]);
}

/** Also for what exists but is hidden from the caller: the two must look alike. */
export function notFound(thing: string): AppError {
  return new AppError("NOT_FOUND", `There is no such ${thing}.`);
}

export function unavailable(message: string): AppError {
  return new AppError("SERVICE_UNAVAILABLE", message, { retryAfterSeconds: 5 });
}

export function databaseUnavailable(): AppError {
  return unavailable("The database is unavailable. Try again shortly.");
}

export interface FaultLog {
  error(details: { err: unknown; requestId?: unknown }, message: string): void;
}

/** Turns anything thrown into a refusal that is safe to show, and logs what was not expected. */
export function toAppError(error: unknown, log: FaultLog): AppError {
  if (isAppError(error)) return error;
  if (isOutage(error)) return databaseUnavailable();
  log.error({ err: driverError(error) }, "Unexpected error");
  return new AppError("INTERNAL_ERROR", "Something went wrong on the server; its log has the details.");
}
