// Pages reload as they are edited; a change to the API or the CLI needs a restart.
import { bundleServer, ensureInstalled } from "./support/prepare.js";
import { root } from "./support/run.js";

await ensureInstalled();
await bundleServer();

process.env.NEXT_TELEMETRY_DISABLED = "1";
process.argv.splice(2, 0, "serve");
const { main } = await import(new URL("../dist/cli/main.js", import.meta.url).href);
await main(process.argv, { root, dev: true });
