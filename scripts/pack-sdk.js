// Packs the SDK without the server, into the folder that is named or else dist/, and prints the file's path.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { ensureSdkBuilt } from "./support/prepare.js";
import { root } from "./support/run.js";
import { stageSdk } from "./support/sdk.js";

await ensureSdkBuilt();
const destination = resolve(process.env.INIT_CWD ?? ".", process.argv[2] ?? join(root, "dist"));
const staged = mkdtempSync(join(tmpdir(), "attestary-sdk-"));
try {
  stageSdk(staged);
  mkdirSync(destination, { recursive: true });
  const args = ["pack", "--silent", "--pack-destination", destination];
  const packed = execFileSync("npm", args, { cwd: staged, encoding: "utf8" }).trim();
  const file = join(destination, packed.replace("attestary", "attestary-sdk"));
  renameSync(join(destination, packed), file);
  console.log(file);
} finally {
  rmSync(staged, { recursive: true });
}
