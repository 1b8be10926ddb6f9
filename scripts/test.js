import { ensureChromium } from "./support/chromium.js";
import { obtainKcat } from "./support/kcat.js";
import { ensureBuilt } from "./support/prepare.js";
import { run } from "./support/run.js";

await ensureBuilt();
const chromium = await ensureChromium();
obtainKcat();

run("node_modules/.bin/vitest", ["run"]);
run("node_modules/.bin/playwright", ["test"], { ATTESTARY_CHROMIUM: chromium });
