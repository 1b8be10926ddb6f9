import { readFileSync } from "node:fs";
import { join } from "node:path";

export interface Installation {
  /** The folder that holds package.json, the migrations and the built pages. */
  root: string;
  /** Compile pages as they are asked for. */
  dev: boolean;
}

export function installedVersion(root: string): string {
  return (JSON.parse(readFileSync(join(root, "package.json"), "utf8")) as { version: string }).version;
}
