import { Command, InvalidArgumentError, Option } from "commander";
import { CASES } from "./cases";
import { runCase, type Result, type Settings } from "./support/case";
import { describeMachine, judge, toMarkdown } from "./support/results";

function positive(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("It must be a number above 0.");
  return Number(text);
}

const { only, json, ...settings } = new Command("npm run bench --")
  .description("Measures the production build beside floors and peers.")
  .addOption(new Option("--only <name...>", "run these cases alone").choices(Object.keys(CASES)))
  .option("--scale <factor>", "multiply the amount of data, for a quick run", positive, 1)
  .option("--rounds <count>", "how often each side runs, in place of each case's own number", positive)
  .option("--json", "print JSON in place of Markdown")
  .option("--profile <folder>", "write the server's CPU profiles there")
  .option("--keep-pages", "rebuild only the server, and keep the pages as last built")
  .parse()
  .opts<Settings & { only?: string[]; json?: boolean }>();

const results: Result[] = [];
const failures: string[] = [];
const began = performance.now();

for (const [name, measure] of Object.entries(CASES)) {
  if (only && !only.includes(name)) continue;
  console.error(`${name}…`);
  try {
    results.push(...(await runCase(measure, settings)).map((row) => judge(name, row)));
  } catch (error) {
    console.error(error);
    failures.push(name);
  }
}

const run = {
  machine: describeMachine(),
  scale: settings.scale,
  seconds: Math.round((performance.now() - began) / 1000),
  results,
  failures,
};
process.stdout.write(`${json ? JSON.stringify(run, null, 2) : toMarkdown(run)}\n`);
// A missed target is a finding. Only a case that could not be measured is a failure.
process.exitCode = failures.length > 0 ? 1 : 0;
