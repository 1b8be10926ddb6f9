import { Command, CommanderError, Option } from "commander";
import { driverError, isOutage } from "@/db/errors";
import { MemberRole, Role } from "@/lib/access/schemas";
import { isAppError } from "@/lib/core/errors";
import { installedVersion, type Installation } from "@/lib/server/installation";
import { messageOf, StartupError } from "@/lib/server/startup-error";
import { addClientCommands } from "./client/commands";
import { EXIT, UsageError } from "./exit";

const dataDir = (): Option =>
  new Option("--data-dir <folder>", "where data and keys live (default: .attestary)");
const project = (): Option =>
  new Option("--project <slug>", "created if it does not exist").makeOptionMandatory();
const role = (roles: readonly string[]): Option =>
  new Option("--role <role>").choices(roles).makeOptionMandatory();

/** Each command is imported when it is run, so that `verify` never loads the server. */
export function defineCommands(installation: Installation): Command {
  const program = new Command("attestary")
    .description("Keeps signals, traces and Certified Execution Records, and lets an outsider verify them.")
    .version(installedVersion(installation.root))
    .exitOverride();

  program
    .command("serve")
    .description("migrate the database and serve the dashboard and the API")
    .option("--port <number>", "0 takes any free port (default: 3000)")
    .option("--host <address>", "the address to listen on (default: 127.0.0.1)")
    .addOption(dataDir())
    .option("--demo", "load sample data into a project of its own")
    .option("--trace-self", "trace this server's own pages, into the project attestary-self")
    .action(async (flags) => (await import("./serve")).serve(flags, installation));

  program
    .command("key")
    .description("manage API keys")
    .command("create")
    .description("create an API key and print it")
    .addOption(project())
    .addOption(role(Role.options))
    .option("--name <text>", "how the dashboard lists it", "Command line")
    .option("--expires-in-days <number>", "when it stops working (default: never)")
    .addOption(dataDir())
    .action(async (flags) => (await import("./access")).keyCreate(flags, installation));

  const user = program.command("user").description("manage people");
  user
    .command("create")
    .description("create a person, or give one who exists a role in a project")
    .requiredOption("--email <address>")
    .addOption(project())
    .addOption(role(MemberRole.options))
    .requiredOption("--password-stdin", "read the password from standard input")
    .option("--name <text>", "how the dashboard shows them")
    .addOption(dataDir())
    .action(async (flags) => (await import("./access")).userCreate(flags, installation));
  user
    .command("reset-password")
    .description("give a person a new password, and end their sessions")
    .requiredOption("--email <address>")
    .requiredOption("--password-stdin", "read the password from standard input")
    .addOption(dataDir())
    .action(async (flags) => (await import("./access")).userResetPassword(flags, installation));

  program
    .command("verify")
    .description("check records, envelopes and evidence packs offline")
    .argument(
      "<file...>",
      "records, packages, evidence packs, project bundles, envelopes or log proofs; - for standard input",
    )
    .option("--keys <file>", "public keys to trust; with it, only a verified record passes")
    .option("--json", "print one JSON result a line")
    .option("--max-age <seconds>", "fail an envelope that is older")
    .option("--creator <name>", "fail an envelope that names another creator")
    .action(async (files, flags) => (await import("./verify")).verify(files, flags));

  program
    .command("audit")
    .description("verify every stored record against the log, and name any that was edited or deleted")
    .option("--project <slug>", "only this project")
    .option("--json", "print one JSON report a line")
    .addOption(dataDir())
    .action(async (flags) => (await import("./audit")).audit(flags, installation));

  program
    .command("backup")
    .description("write everything, signing keys included, to one file; the server may be running")
    .argument("<file>")
    .addOption(dataDir())
    .action(async (file, flags) => (await import("./backup")).backup(file, flags, installation));

  program
    .command("restore")
    .description(
      "load a backup into an empty data folder, or into the empty database that DATABASE_URL names",
    )
    .argument("<file>")
    .option("--continue-logs", "keep the logs' names: only if the old server wrote nothing after the backup")
    .addOption(dataDir())
    .action(async (file, flags) => (await import("./backup")).restore(file, flags, installation));

  program
    .command("log")
    .description("manage a project's log")
    .command("adopt")
    .description("after the signing keys were lost, sign the log as it stands with the present ones")
    .requiredOption("--project <slug>")
    .addOption(dataDir())
    .action(async (flags) => (await import("./audit")).logAdopt(flags, installation));

  program
    .command("consume")
    .description("store UPSS events from Kafka, in the project of the key in ATTESTARY_API_KEY")
    .option("--brokers <list>", "HOST:PORT, with commas between (default: ATTESTARY_KAFKA_BROKERS)")
    .requiredOption("--topic <name...>", "the topics to read")
    .option("--group <name>", "consumers of one group share the partitions", "attestary")
    .option("--dead-letter-topic <name>", "where rejected messages go", "attestary.dead-letters")
    .addOption(dataDir())
    .action(async (flags) => (await import("./consume")).consume(flags, installation));

  program
    .command("distribute")
    .description("shard the tenant tables by project, on the Citus coordinator that DATABASE_URL names")
    .option("--shards <number>", "how many; only the first run can choose", "32")
    .action(async (flags) => (await import("./distribute")).distribute(flags, installation));

  const signingKey = program
    .command("signing-key")
    .description("manage the keys that sign receipts and checkpoints");
  const subcommand = (name: string, description: string): Command =>
    signingKey.command(name).description(description).addOption(dataDir());
  subcommand("list", "show every key and its state").action(async (flags) =>
    (await import("./signing-key")).list(flags),
  );
  subcommand("rotate", "sign with a new key; earlier receipts stay valid").action(async (flags) =>
    (await import("./signing-key")).rotate(flags),
  );
  subcommand("revoke", "disown a key that may have leaked; its receipts then fail")
    .argument("<kid>")
    .action(async (kid, flags) => (await import("./signing-key")).revoke(kid, flags));

  addClientCommands(program);
  return program;
}

export async function main(argv: string[], installation: Installation): Promise<void> {
  try {
    await defineCommands(installation).parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? EXIT.success : EXIT.misuse;
    } else if (error instanceof UsageError || error instanceof StartupError || isAppError(error)) {
      console.error(error.message);
      process.exitCode =
        error instanceof UsageError || (isAppError(error) && error.code === "INVALID_REQUEST")
          ? EXIT.misuse
          : EXIT.failure;
    } else if (isOutage(error)) {
      console.error(`The database is unavailable: ${messageOf(driverError(error))}.`);
      process.exitCode = EXIT.failure;
    } else {
      throw error;
    }
  }
}
