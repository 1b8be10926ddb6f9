import { ensureBuilt } from "./support/prepare.js";

await ensureBuilt();

// The server runs in this very process, so signals reach it without a relay.
process.argv.splice(2, 0, "serve");
await import(new URL("../bin/attestary.js", import.meta.url).href);
