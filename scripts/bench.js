import { execFileSync } from "node:child_process";
import { bundleServer } from "./support/prepare.js";
import { root } from "./support/run.js";

if (process.argv.includes("--keep-pages")) await bundleServer();
// Standard output is for the results alone, so what a build prints goes to standard error.
else execFileSync(process.execPath, ["scripts/prepare.js"], { cwd: root, stdio: ["ignore", 2, 2] });

const { build } = await import("esbuild");
await build({
  absWorkingDir: root,
  entryPoints: ["bench/main.ts"],
  // As deep as scripts/support, whose files find the project's root from their own place.
  outdir: "dist/bench",
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
});
await import(new URL("../dist/bench/main.js", import.meta.url).href);
