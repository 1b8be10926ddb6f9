import { run } from "./support/run.js";

// Typed routes are generated from the folders under app/.
run("node_modules/.bin/next", ["typegen"]);
run("node_modules/.bin/tsc", []);
