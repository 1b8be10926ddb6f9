import { setFlagsFromString } from "node:v8";
import type { Installation } from "@/lib/server/installation";
import { readSettings, type Flags } from "@/lib/server/settings";
import { startServer } from "@/lib/server/start";
import { EXIT } from "./exit";

export async function serve(
  flags: Flags & { demo?: boolean; traceSelf?: boolean },
  installation: Installation,
): Promise<void> {
  // By default the heap may grow to four times what is in use, and a long import takes it there.
  setFlagsFromString("--heap-growing-percent=100");

  // Listening from the start, so that an early Ctrl-C still stops the database. npm repeats signals.
  const stopRequested = new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, resolve);
  });

  const settings = readSettings(flags, process.env);
  const server = await startServer(settings, {
    ...installation,
    demo: flags.demo ?? false,
    traceSelf: flags.traceSelf,
  });
  for (const warning of server.warnings) console.error(warning);
  const lines = [`Attestary is running at ${server.url}`, `Its data is in ${settings.dataDir}`];
  if (server.setupLink)
    lines.push("", "Create the first admin with this one-time link:", `  ${server.setupLink}`);
  console.log(`\n${lines.join("\n")}\n`);

  await stopRequested;
  await server.stop();
  // Next leaves timers running.
  process.exit(EXIT.success);
}
