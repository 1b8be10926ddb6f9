#!/usr/bin/env node
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const cli = new URL("../dist/cli/main.js", import.meta.url);
if (!existsSync(cli)) {
  console.error("Attestary is not built yet: run `npm run build`, or `npm start`.");
  process.exit(1);
}

// React and Next read these as they load.
process.env.NODE_ENV = "production";
process.env.NEXT_TELEMETRY_DISABLED = "1";
process.setSourceMapsEnabled(true);

const { main } = await import(cli.href);
await main(process.argv, { root: fileURLToPath(new URL("..", import.meta.url)), dev: false });
