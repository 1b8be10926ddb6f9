import { bundleServer, ensureBuilt } from "./support/prepare.js";
import { root } from "./support/run.js";

// Standard output is for the results alone.
console.log = console.error;
if (process.argv.includes("--keep-pages")) await bundleServer();
else await ensureBuilt();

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
