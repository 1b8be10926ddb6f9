// Builds `attestary/sdk`. Like prepare.js, it may be loaded before anything is installed.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, posix, relative } from "node:path";
import { root } from "./run.js";

/** The application's copy of the API must be the one that is used, and the types refer to Zod's. */
const LEFT_OUT = ["@opentelemetry/api", "zod"];

const ENTRIES = ["index", "node", "browser"].map((name) => `lib/sdk/${name}.ts`);

/**
 * Gives the names of the packages whose code is inside.
 * @param {string} outdir
 */
async function bundle(outdir) {
  const { build } = await import("esbuild");
  const shared = /** @type {const} */ ({
    absWorkingDir: root,
    outdir,
    bundle: true,
    format: "esm",
    metafile: true,
  });
  const results = await Promise.all([
    build({
      ...shared,
      entryPoints: ["lib/sdk/index.ts"],
      external: LEFT_OUT,
      platform: "neutral",
      target: "es2023",
    }),
    build({
      ...shared,
      entryPoints: ["lib/sdk/node.ts"],
      external: LEFT_OUT,
      platform: "node",
      target: "node20",
      mainFields: ["module", "main"],
      conditions: ["module"],
      // Some of OpenTelemetry's packages are CommonJS only.
      banner: {
        js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);',
      },
    }),
    // It imports nothing, so that a page can load it without a bundler.
    build({
      ...shared,
      entryPoints: ["lib/sdk/browser.ts"],
      platform: "browser",
      target: "es2022",
      minify: true,
    }),
  ]);
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  return new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
}

/**
 * Writes the declarations that the entries lead to, with paths that Node's rules can follow.
 * @param {string} outdir
 */
async function declare(outdir) {
  const { default: ts } = await import("typescript");
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
  const program = ts.createProgram(
    ENTRIES.map((entry) => join(root, entry)),
    {
      ...options,
      pathsBasePath: root,
      noEmit: false,
      incremental: false,
      noCheck: true,
      declaration: true,
      emitDeclarationOnly: true,
    },
  );
  const needed = new Set(ENTRIES);
  for (const path of needed) {
    const source = program.getSourceFile(join(root, path));
    if (!source) throw new Error(`The SDK's types refer to ${path}, which was not found.`);
    const { diagnostics } = program.emit(source, (_name, text) => {
      const portable = text.replace(
        /(from |import\(?\s?)"((?:@|\.\.?)\/[^"]+)"/g,
        (_match, lead, specifier) => {
          const target = specifier.startsWith("@/")
            ? specifier.slice(2)
            : posix.join(dirname(path), specifier);
          needed.add(`${target}.ts`);
          return `${lead}"./${relative(dirname(path), target)}.js"`;
        },
      );
      const file = join(outdir, "types", relative("lib", path).replace(/\.ts$/, ".d.ts"));
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, portable);
    });
    const [fault] = diagnostics;
    if (fault) throw new Error(`${path}: ${ts.flattenDiagnosticMessageText(fault.messageText, "\n")}`);
  }
}

/** @param {string} folder */
function licenceOf(folder) {
  const file = readdirSync(join(root, folder)).find((name) => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${folder} has no licence file to ship with its code.`);
  return `# ${folder.replace(/^.*node_modules\//, "")}\n\n${readFileSync(join(root, folder, file), "utf8")}`;
}

export async function buildSdk() {
  const outdir = join(root, "dist/sdk");
  rmSync(outdir, { recursive: true, force: true });
  const [bundled] = await Promise.all([bundle(outdir), declare(outdir)]);
  writeFileSync(join(outdir, "THIRD-PARTY-LICENSES.md"), [...bundled].sort().map(licenceOf).join("\n\n"));
}

/**
 * Lays the built SDK out as a package of its own, under the same name and import paths.
 * @param {string} folder
 */
export function stageSdk(folder) {
  const whole = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const { name, version, license, type, engines, exports, dependencies } = whole;
  const manifest = {
    name,
    version,
    description: "The SDK of Attestary, without its server.",
    license,
    type,
    engines,
    exports,
    dependencies: { zod: dependencies.zod },
    // Inside the archive, so that it installs where no registry can be reached.
    bundleDependencies: ["zod"],
    peerDependencies: { "@opentelemetry/api": "^1.9.0" },
  };
  for (const path of ["dist/sdk", "node_modules/zod", "LICENSE"])
    cpSync(join(root, path), join(folder, path), { recursive: true });
  // The manual's other pages are not in this package, so links to them become plain words.
  const manual = readFileSync(join(root, "docs/sdk.md"), "utf8");
  writeFileSync(join(folder, "README.md"), manual.replace(/\[([^\]]+)\]\([\w-]+\.md[^)]*\)/g, "$1"));
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
}
