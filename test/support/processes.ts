// Real server processes that end with the test.
import { rmSync } from "node:fs";
import { onTestFinished } from "vitest";
import { serve, temporaryFolder } from "../../scripts/support/server.js";

export function folder() {
  const path = temporaryFolder();
  onTestFinished(() => rmSync(path, { recursive: true }));
  return path;
}

export async function started(dataDir: string, options = {}) {
  const server = await serve(dataDir, options);
  onTestFinished(async () => void (await server.stop()));
  return server;
}

export { newKey } from "./keys";
