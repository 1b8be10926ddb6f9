// Installs the last commit outside the checkout, from its tarball and from its git URL, and runs the main job on each.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ensureChromium } from "./support/chromium.js";
import { ensureInstalled } from "./support/prepare.js";
import { attempt, root } from "./support/run.js";
import { temporaryFolder } from "./support/server.js";

/**
 * @param {string} cwd
 * @param {string} command
 * @param {string[]} args
 */
function runIn(cwd, command, ...args) {
  execFileSync(command, args, { cwd, stdio: "inherit" });
}

/**
 * Packs a clone and deletes it, so that the package cannot lean on the folder that it was built in.
 * @param {string} work
 */
function pack(work) {
  const [clone, packed] = [join(work, "clone"), join(work, "packed")];
  mkdirSync(packed);
  runIn(work, "git", "clone", "--quiet", root, clone);
  runIn(clone, "npm", "pack", "--loglevel", "warn", "--pack-destination", packed);
  if (existsSync(join(clone, ".next/node_modules")))
    throw new Error(
      "A page imports a package that Next leaves unbundled, through a link that npm does not pack.",
    );
  rmSync(clone, { recursive: true });
  const tarball = join(packed, String(readdirSync(packed)[0]));
  console.log(`The tarball has ${(statSync(tarball).size / 1e6).toFixed(1)} MB.`);
  return tarball;
}

/**
 * @param {string} folder
 * @param {string} source
 * @param {string} chromium
 */
function worksFrom(folder, source, chromium) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  runIn(folder, "npm", "install", "--no-audit", "--no-fund", source);
  const imports = 'import "attestary/sdk"; import "attestary/sdk/node";';
  runIn(folder, process.execPath, "--input-type=module", "--eval", imports);
  return attempt("node_modules/.bin/playwright", ["test", "e2e/main-job.spec.ts"], {
    ATTESTARY_CHROMIUM: chromium,
    ATTESTARY_TEST_COMMAND: join(folder, "node_modules/.bin/attestary"),
  });
}

await ensureInstalled();
const chromium = await ensureChromium();
const work = temporaryFolder();
try {
  const sources = { tarball: pack(work), git: `git+${pathToFileURL(root).href.replace(/\/$/, "")}` };
  for (const [name, source] of Object.entries(sources)) {
    const works = worksFrom(join(work, name), source, chromium);
    console.log(`The main job ${works ? "runs" : "FAILS"} when installed from ${name}.`);
    if (!works) process.exitCode = 1;
  }
} finally {
  rmSync(work, { recursive: true });
}
