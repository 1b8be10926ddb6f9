import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { root } from "../../scripts/support/run.js";

/** A command that keeps running, until it ends by itself or the test does. */
export function startCommand(args: string[], env: object) {
  const child = spawn(process.execPath, [join(root, "bin/attestary.js"), ...args], { env });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const ended = once(child, "close").then(([status]) => ({ status, ...output }));
  return {
    ended,
    says: (text: string) =>
      expect.poll(() => output.stdout + output.stderr, { timeout: 60_000 }).toContain(text),
    interrupt: () => child.kill("SIGINT") && ended,
  };
}
