import { build } from "./support/prepare.js";

await build();
