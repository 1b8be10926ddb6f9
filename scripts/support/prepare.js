// Runs before anything is installed, so it may import only Node's own modules.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./run.js";
import { buildSdk } from "./sdk.js";

const INSTALL = { stamp: "node_modules/.attestary-stamp", inputs: ["package-lock.json"] };
const BUILD = {
  stamp: ".next/attestary-stamp",
  inputs: [
    "app",
    "components",
    "db",
    "lib",
    "instrumentation-client.ts",
    "next.config.js",
    "package-lock.json",
  ],
};
const SDK = { stamp: "dist/sdk/.stamp", inputs: ["lib", "scripts/support/sdk.js", "package-lock.json"] };

/** @typedef {{ stamp: string, inputs: string[] }} Step */

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesUnder(path) {
  if (!statSync(join(root, path)).isDirectory()) return path.endsWith(".test.ts") ? [] : [path];
  return readdirSync(join(root, path))
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/**
 * Contents, not times: a checkout or a copy changes the times of files that did not change.
 * @param {Step} step
 */
function fingerprint(step) {
  const hash = createHash("sha256");
  for (const file of step.inputs.flatMap(filesUnder))
    hash.update(file).update(readFileSync(join(root, file)));
  return hash.digest("hex");
}

/** @param {Step} step */
function isCurrent(step) {
  const stamp = join(root, step.stamp);
  return existsSync(stamp) && readFileSync(stamp, "utf8") === fingerprint(step);
}

/**
 * @param {Step} step
 * @param {() => void | Promise<void>} work
 */
async function perform(step, work) {
  const before = fingerprint(step);
  await work();
  writeFileSync(join(root, step.stamp), before);
}

export async function ensureInstalled() {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`Attestary needs Node.js 20.19 or later; this is ${process.versions.node}.`);
    process.exit(1);
  }
  if (isCurrent(INSTALL)) return;
  console.log("Installing dependencies…");
  // `ci` would first delete what a plain `npm install` has just put there.
  const verb = existsSync(join(root, "node_modules/.package-lock.json")) ? ["install", "--no-save"] : ["ci"];
  // The last two undo what an outer `npm install --global` or `npm pack --dry-run` passes down.
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-global", "--no-dry-run"];
  await perform(INSTALL, () => run("npm", [...verb, ...flags]));
}

export async function bundleServer() {
  const { build } = await import("esbuild");
  // Chunks are named by their content, so those of earlier builds would pile up and be packed.
  rmSync(join(root, "dist/cli"), { recursive: true, force: true });
  await build({
    absWorkingDir: root,
    entryPoints: ["lib/cli/main.ts"],
    outdir: "dist/cli",
    bundle: true,
    // Commands load lazily, so that `verify` never pays for the server's imports.
    splitting: true,
    chunkNames: "[name]-[hash]",
    packages: "external",
    platform: "node",
    format: "esm",
    target: "node20",
    sourcemap: true,
  });
}

export async function ensureSdkBuilt() {
  await ensureInstalled();
  if (!isCurrent(SDK)) await perform(SDK, buildSdk);
}

export async function build() {
  await ensureInstalled();
  console.log("Building…");
  await perform(BUILD, async () => {
    await bundleServer();
    await ensureSdkBuilt();
    run("node_modules/.bin/next", ["build"], { NODE_ENV: "production" });
  });
}

export async function ensureBuilt() {
  await ensureInstalled();
  if (!isCurrent(BUILD) || !existsSync(join(root, "dist/cli/main.js"))) await build();
}
