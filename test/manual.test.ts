import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { describe, expect, test } from "vitest";
import { flagFor } from "@/lib/cli/client/file-reports";
import { defineCommands } from "@/lib/cli/main";
import { ImportOptions } from "@/lib/signals/schemas";
import { root } from "../scripts/support/run.js";
import { page, PAGES } from "./support/manual";

const prose = (path: string) => page(path).replace(/```[^]*?```/g, "");
const all = (text: string, pattern: RegExp) =>
  [...text.matchAll(pattern)].map((match) => match[1] ?? match[0]);
const missingFrom = (known: string[], names: string[]) => names.filter((name) => !known.includes(name));

/** As GitHub makes them. */
const anchorsOf = (path: string) =>
  all(prose(path), /^#+ (.*)/gm).map((title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("the README lists every page once", () => {
  const present = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
  expect(PAGES.toSorted()).toEqual(present.map((name) => `docs/${name}`).sort());
});

describe.each(["README.md", ...PAGES])("%s", (path) => {
  test("links only to files and headings that exist", () => {
    const broken = all(prose(path), /\]\((?!https?:)([^)]+)\)/g).filter((link) => {
      const [file, anchor] = link.split("#");
      const target = file ? join(dirname(path), file) : path;
      return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken).toEqual([]);
  });

  test("names only source files and npm scripts that exist", () => {
    const files = all(prose(path), /`((?:app|bench|components|db|lib|scripts|test)\/[^`*]*)`/g);
    expect(files.filter((file) => !existsSync(join(root, file)))).toEqual([]);
    const scripts = Object.keys(JSON.parse(page("package.json")).scripts);
    expect(missingFrom(scripts, all(page(path), /npm run (?:-s )?([\w:-]+)/g))).toEqual([]);
  });
});

test("the architecture names every folder of lib", () => {
  const folders = readdirSync(join(root, "lib")).map((name) => `lib/${name}/`);
  expect(missingFrom(all(page("docs/architecture.md"), /`(lib\/\w+\/)`/g), folders)).toEqual([]);
});

test("the settings in the manual are those that the code reads", () => {
  const SETTING = /ATTESTARY_[A-Z_]*[A-Z]\b/g;
  const inCode = readdirSync(join(root, "lib"), { recursive: true })
    .filter((file: string) => file.endsWith(".ts") && !file.endsWith(".test.ts"))
    .flatMap((file: string) => all(readFileSync(join(root, "lib", file), "utf8"), SETTING));
  const documented = all(page("docs/settings.md") + page("docs/scaling.md"), SETTING);
  expect(new Set(documented)).toEqual(new Set(inCode));
});

describe("the commands", () => {
  const leaves = (command: Command, words: string[]) =>
    command.commands.flatMap((child) => {
      const name = [...words, child.name()];
      return child.commands.length > 0
        ? leaves(child, name)
        : { name: name.join(" "), options: child.options };
    });
  const commands = leaves(defineCommands({ root, dev: false }), []);
  const cli = page("docs/cli.md");
  const flagsIn = (text: string) => all(text, /(?<![\w-])--[a-z][a-z-]*/g);
  const firstCells = all(cli, /^\| (`.*?) +\| /gm);
  const importOptions = Object.keys(ImportOptions.shape);
  /** Told once for a group of commands. */
  const shared = ["--data-dir", "--url", "--json", "--output", ...importOptions.map(flagFor)];
  const isFilter = ({ description }) => /^(only this|words that|ISO 8601)/.test(description);

  test.each(commands)("$name has one row, with its own flags and no others", ({ name, options }) => {
    const rows = firstCells.filter((cell) => new RegExp(`\`${name}[ \`]`).test(cell));
    expect(rows).toHaveLength(1);
    const flags = options.map(({ long }) => long);
    const own = options
      .filter((option) => !(name.startsWith("export") && isFilter(option)))
      .map(({ long }) => long);
    expect(missingFrom([...flagsIn(rows[0]), ...shared], own)).toEqual([]);
    expect(missingFrom(flags, flagsIn(rows[0]))).toEqual([]);
  });

  test("every option of an import is in its table", () => {
    const listed = all(page("docs/importing.md"), /^\| (`.*?) +\| /gm).flatMap((cell) =>
      all(cell, /`(\w+)`/g),
    );
    expect(listed.toSorted()).toEqual(importOptions.toSorted());
  });
});
