// Runs the built command as a user would, for tests and for screenshots.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "./run.js";

/** @typedef {{ env?: Record<string, string>, stdin?: string, bin?: string, nodeFlags?: string[], uid?: number, gid?: number }} Options */

/** The release check points the tests at an installed copy. */
const COMMAND = process.env.ATTESTARY_TEST_COMMAND ?? join(root, "bin/attestary.js");

export function temporaryFolder() {
  return mkdtempSync(join(tmpdir(), "attestary-"));
}

/**
 * @param {string[]} args
 * @param {Options} options
 */
export function launch(args, { env, stdin, nodeFlags = [], bin = COMMAND, ...user }) {
  // The developer's own settings must never point a test at their own data.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(ATTESTARY_|DATABASE_URL$|PORT$|FORCE_COLOR$)/.test(name),
  );
  const child = spawn(process.execPath, [...nodeFlags, bin, ...args], {
    ...user,
    cwd: tmpdir(),
    env: { ...Object.fromEntries(inherited), NODE_ENV: "production", ...env },
  });
  child.stdin.on("error", () => {}).end(stdin);
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (chunk) => (output.stdout += chunk));
  child.stderr.on("data", (chunk) => (output.stderr += chunk));
  const ended = once(child, "close").then(([status]) => ({ status, ...output }));
  return { child, output, ended };
}

/**
 * @param {string[]} args
 * @param {Options} [options]
 */
export function runCommand(args, options = {}) {
  return launch(args, options).ended;
}

/**
 * Starts `attestary serve` on a free port and waits until it is ready.
 * @param {string} dataDir
 * @param {Options & { flags?: string[] }} [options]
 */
export async function serve(dataDir, { flags = [], ...options } = {}) {
  const { child, output, ended } = launch(["serve", "--port", "0", "--data-dir", dataDir, ...flags], options);
  /** @type {string} */
  const url = await new Promise((resolve, reject) => {
    child.stdout.on("data", () => {
      const [, found] = /running at (\S+)/.exec(output.stdout) ?? [];
      if (found) resolve(found);
    });
    void ended.then(({ stderr }) => reject(new Error(`The server ended before it was ready: ${stderr}`)));
  });
  return {
    url,
    pid: Number(child.pid),
    setupLink: /\S+\/setup\?\S+/.exec(output.stdout)?.[0],
    output,
    /** @param {NodeJS.Signals} [signal] */
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return ended;
    },
  };
}
