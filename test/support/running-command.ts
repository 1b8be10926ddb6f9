import { expect, onTestFinished } from "vitest";
import { launch } from "../../scripts/support/server.js";

/** A command that keeps running, until it ends by itself or the test does. */
export function startCommand(args: string[], env: object) {
  const { child, output, ended } = launch(args, { env });
  onTestFinished(() => void child.kill("SIGKILL"));
  return {
    ended,
    says: (text: string) =>
      expect.poll(() => output.stdout + output.stderr, { timeout: 60_000 }).toContain(text),
    interrupt: () => child.kill("SIGINT") && ended,
  };
}
