import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { attempt, root } from "./run.js";

/** It has no window to draw, so the tests take about two thirds of the time. */
const SHELL = "chromium-headless-shell";
const NAMES = [SHELL, "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

const UNPACKED = join(root, "node_modules/.cache/chromium");

/** @param {string} name */
function onPath(name) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, name)).find((file) => existsSync(file));
}

/** The setting, else a browser on PATH, else one that an earlier run installed. */
export async function findChromium() {
  const chosen = process.env.ATTESTARY_CHROMIUM;
  if (chosen) {
    if (existsSync(chosen)) return chosen;
    throw new Error(`ATTESTARY_CHROMIUM names ${chosen}, which does not exist.`);
  }
  const { chromium } = await import("@playwright/test");
  return [...NAMES.map(onPath), join(UNPACKED, "chromium"), chromium.executablePath()].find(
    (file) => file && existsSync(file),
  );
}

function fromSystemPackages() {
  if (process.getuid?.() !== 0 || !onPath("apt-get")) return;
  attempt("apt-get", ["update"]);
  for (const name of [SHELL, "chromium"]) {
    const install = ["install", "--yes", "--no-install-recommends", name, "fonts-liberation"];
    if (attempt("apt-get", install, { DEBIAN_FRONTEND: "noninteractive" })) return;
  }
}

/** This package holds the browser itself, so it needs neither root nor any host but the registry. */
function fromNpm() {
  if (process.platform !== "linux" || process.arch !== "x64") return;
  const install = [
    "install",
    "--prefix",
    UNPACKED,
    "--no-save",
    "--ignore-scripts",
    "@sparticuz/chromium@147.0.0",
  ];
  const unpack = `require(require.resolve("@sparticuz/chromium", { paths: [process.env.TMPDIR] })).executablePath()`;
  if (attempt("npm", install)) attempt(process.execPath, ["--eval", unpack], { TMPDIR: UNPACKED });
}

function fromPlaywright() {
  attempt(join(root, "node_modules/.bin/playwright"), ["install", "--no-shell", "chromium"]);
}

export async function ensureChromium() {
  for (const obtain of [() => {}, fromSystemPackages, fromNpm, fromPlaywright]) {
    obtain();
    const found = await findChromium();
    if (found) return found;
  }
  console.error("No Chromium was found or could be installed: install one, or set ATTESTARY_CHROMIUM.");
  process.exit(1);
}
