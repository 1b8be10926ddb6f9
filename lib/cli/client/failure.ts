import type { Command } from "commander";
import { isAppError } from "@/lib/core/errors";
import { ApiError } from "@/lib/sdk/client/http";
import { InputError } from "@/lib/sdk/errors";
import { StartupError } from "@/lib/server/startup-error";
import { EXIT, UsageError } from "../exit";
import { printable } from "../terminal";

export interface Failure {
  error: string;
  message: string;
}

/** Sets the exit code, and gives what to show. Anything unexpected is thrown on. */
export function noteFailure(thrown: unknown): Failure {
  const isMisuse = thrown instanceof UsageError || thrown instanceof InputError;
  if (!isMisuse && !isAppError(thrown) && !(thrown instanceof ApiError) && !(thrown instanceof StartupError))
    throw thrown;
  setExitCode(isMisuse ? EXIT.misuse : EXIT.failure);
  return { error: "code" in thrown ? thrown.code : isMisuse ? "USAGE" : "FAILED", message: thrown.message };
}

/** The gravest outcome of several stands. */
export function setExitCode(code: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), code);
}

export function printFailure(failure: Failure & { file?: string }, asJson: boolean | undefined): void {
  if (asJson) console.log(JSON.stringify(failure));
  else console.error(printable(failure.file ? `${failure.file}: ${failure.message}` : failure.message));
}

/** Makes a commander action, whose failure is JSON too under `--json`. */
export function reportingFailure(
  run: (flags: never, ...operands: [string, ...string[]]) => Promise<void>,
): (this: Command) => Promise<void> {
  return async function () {
    // As with `| head`: whoever was reading has had enough.
    process.stdout.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
      process.exit();
    });
    const flags = this.opts<{ json?: boolean }>();
    await run(flags as never, ...(this.args as [string])).catch((thrown: unknown) =>
      printFailure(noteFailure(thrown), flags.json),
    );
  };
}
