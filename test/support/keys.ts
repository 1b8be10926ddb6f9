import { runCommand } from "../../scripts/support/server.js";

/** An admin's key, made by the command. Apart from processes.ts, because Playwright cannot load Vitest. */
export async function newKey(dataDir: string, project = "p") {
  const flags = ["--project", project, "--role", "admin", "--data-dir", dataDir];
  return (await runCommand(["key", "create", ...flags])).stdout.trim();
}
