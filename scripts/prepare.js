// npm runs this before it packs the project, and when it installs it from a git URL.
import { ensureBuilt } from "./support/prepare.js";

await ensureBuilt();
