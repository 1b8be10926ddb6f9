// The commands that need no data folder: they work offline, or through a server's API.
import { InvalidArgumentError, Option, type Command } from "commander";
import { z } from "zod";
import { LAYERS } from "@/lib/sdk/tracing/span";
import { ExportFormat, ImportOptions, SignalKind } from "@/lib/signals/schemas";
import { EXPORT_FORMATS } from "@/lib/traces/schemas";
import { reportingFailure } from "./failure";
import { flagFor } from "./file-reports";

const SIGNAL_FILTERS = [
  "stream",
  "subject",
  "unit",
  "q",
  "type",
  "severity",
  "status",
  "source",
  "domain",
  "tag",
];
const RECORD_FILTERS = ["q", "model", "provider", "run-id", "trace-id"];

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function milliseconds(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(ms|s)?$/.exec(text) ?? [];
  if (!amount) throw new InvalidArgumentError("It must be a duration such as 50, 50ms or 1.5s.");
  return Number(amount) * (unit === "s" ? 1000 : 1);
}

function layerList(text: string): string[] {
  const layers = text.split(",").map((name) => name.trim());
  if (layers.every((name) => (LAYERS as readonly string[]).includes(name))) return layers;
  throw new InvalidArgumentError(`It must be some of ${LAYERS.join(", ")}.`);
}

const withServer = (command: Command): Command =>
  command.option(
    "--url <address>",
    "the server (default: ATTESTARY_URL); the key comes from ATTESTARY_API_KEY",
  );

/** A flag for each option of the import route, so that the two cannot drift apart. */
function withImportOptions(command: Command): Command {
  const { properties = {} } = z.toJSONSchema(ImportOptions.omit({ filename: true }), {
    io: "input",
    unrepresentable: "any",
  });
  for (const [name, schema] of Object.entries(properties)) {
    const { description, enum: choices, default: fallback } = typeof schema === "object" ? schema : {};
    const notes = [
      description,
      choices && `One of: ${choices.join(", ")}.`,
      fallback && `Default: ${fallback}.`,
    ];
    command.option(`${flagFor(name)} <value>`, notes.filter(Boolean).join(" "));
  }
  return command
    .argument(
      "<file...>",
      "JSON, JSON Lines, CSV, xlsx, Parquet, Arrow or a trace file; - for standard input",
    )
    .option("--json", "print one JSON report for each file, a line each");
}

function addExport(program: Command): void {
  const parent = program
    .command("export")
    .description("save signals, a trace, records or keys from a server");
  const load = (): Promise<typeof import("./export")> => import("./export");
  const subcommand = (name: string, description: string, filters: string[] = []): Command => {
    const command = withServer(parent.command(name).description(description))
      .option("-o, --output <file>", "written only if the export is whole (default: standard output)")
      .option("--json", "print {file, bytes} for --output, and any failure, as JSON");
    for (const filter of filters)
      command.option(
        `--${filter} <value>`,
        filter === "q" ? "words that must all occur" : `only this ${filter}`,
      );
    if (filters.length > 0) command.option("--from <time>", "ISO 8601").option("--to <time>", "ISO 8601");
    return command;
  };
  const reveal = (): Option =>
    new Option("--reveal", "unmask personal data; needs an admin's key, and is audited");
  const choice = (flag: string, choices: readonly string[]): Option =>
    new Option(flag).choices(choices).default(choices[0]);

  subcommand("signals", "every signal that matches, as a file that can be imported again", SIGNAL_FILTERS)
    .addOption(reveal())
    .addOption(choice("--kind <kind>", SignalKind.options))
    .addOption(
      new Option("--format <format>", "default: by the output's name, or jsonl").choices(
        ExportFormat.options,
      ),
    )
    .action(reportingFailure(async (flags) => (await load()).exportSignals(flags)));
  subcommand("trace <trace-id>", "a trace as OTLP JSON, or as a page that works offline")
    .addOption(choice("--format <format>", EXPORT_FORMATS))
    .option("--no-redact", "keep prompts, outputs and other content")
    .action(reportingFailure(async (flags, id) => (await load()).exportTrace(id, flags)));
  subcommand("record <hash>", "a record with its receipt and log proof")
    .addOption(reveal())
    .action(reportingFailure(async (flags, hash) => (await load()).exportRecord(hash, flags)));
  subcommand("records", "every record that matches, one to a line", RECORD_FILTERS)
    .addOption(reveal())
    .action(reportingFailure(async (flags) => (await load()).exportRecords(flags)));
  subcommand("evidence <trace-id>", "a trace's evidence pack")
    .addOption(reveal())
    .action(reportingFailure(async (flags, id) => (await load()).exportEvidence(id, flags)));
  subcommand("keys", "the server's public keys, for verify --keys").action(
    reportingFailure(async (flags) => (await load()).exportKeys(flags)),
  );
}

export function addClientCommands(program: Command): void {
  withImportOptions(program.command("validate").description("check files offline, as an import would"))
    .option("--strict", "fail on warnings too")
    .action(reportingFailure(async (flags, ...files) => (await import("./validate")).validate(files, flags)));

  withImportOptions(withServer(program.command("import").description("send files to a server")))
    .option("--progress", "show the bar even if standard error is not a terminal")
    .action(
      reportingFailure(async (flags, ...files) => (await import("./import")).importFiles(files, flags)),
    );

  addExport(program);

  withServer(program.command("tail").description("print a server's traces as trees, as they arrive"))
    .option("--layers <names>", "only spans of these layers, such as database,auth", layerList)
    .option("--min-duration <ms>", "only spans that took at least this long", milliseconds)
    .option("--verbose", "show each span's attributes and events")
    .option("--last <number>", "begin with this many recent traces, up to 200", wholeNumber)
    .option("--count <number>", "stop after this many traces", wholeNumber)
    .option("--json", "print one JSON object for each trace, a line each")
    .action(reportingFailure(async (flags) => (await import("./tail")).tail(flags)));

  withServer(program.command("forward").description("send a running Ereo app's traces to a server"))
    .argument("<app>", "the app's address or its trace socket's; - for recorded messages on standard input")
    .option("--once", "send the traces that the app holds now, then stop")
    .option("--json", "print one JSON object for each trace, and the totals at the end")
    .action(reportingFailure(async (flags, app) => (await import("./forward")).forward(app, flags)));

  withServer(
    program
      .command("witness")
      .description("remember a log's checkpoint, and fail if its history is later rewritten"),
  )
    .requiredOption("--state <file>", "where the last checkpoint is kept")
    .option("--keys <file>", "public keys to trust from now on (default: those seen on the first run)")
    .action(reportingFailure(async (flags) => (await import("./witness")).witness(flags)));
}
