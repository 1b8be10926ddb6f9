import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { root } from "../../scripts/support/run.js";

export const run = promisify(execFile);

/** Packs the SDK and installs it, with no registry, beside its peer dependency and nothing else. */
export async function installPackedSdk(folder: string) {
  const { stdout } = await run(process.execPath, [join(root, "scripts/pack-sdk.js"), folder]);
  const archive = stdout.trim().split("\n").at(-1);
  writeFileSync(join(folder, "package.json"), '{"type": "module"}');
  const peer = join(root, "node_modules/@opentelemetry/api");
  const { stdout: packedPeer } = await run("npm", ["pack", "--silent", "--ignore-scripts", peer], {
    cwd: folder,
  });
  const flags = ["--offline", "--no-audit", "--ignore-scripts"];
  await run("npm", ["install", ...flags, archive, `./${packedPeer.trim()}`], { cwd: folder });
}
