import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { link, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { messageOf, StartupError } from "./startup-error";

export function secretPath(dataDir: string, name: string): string {
  return join(dataDir, "secrets", name);
}

/** Reads a secret from the data folder, making it first if need be. Two processes agree on one value. */
export async function ensureSecret(dataDir: string, name: string, generate: () => string): Promise<string> {
  const path = secretPath(dataDir, name);
  try {
    if (!existsSync(path)) {
      await mkdir(join(dataDir, "secrets"), { recursive: true, mode: 0o700 });
      const draft = `${path}.${randomUUID()}`;
      await writeFile(draft, `${generate()}\n`, { mode: 0o600, flush: true });
      // Unlike a rename, a link never replaces what another process has just written.
      await link(draft, path).catch((error: unknown) => {
        if (!existsSync(path)) throw error;
      });
      await rm(draft);
    }
    return (await readFile(path, "utf8")).trim();
  } catch (error) {
    throw new StartupError(
      `The data folder ${dataDir} cannot be used (${messageOf(error)}); choose another with --data-dir.`,
    );
  }
}
