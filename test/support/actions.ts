import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/support/run.js";

/** Every server action by name, and each file that has the directive, with where it stands. */
export async function findActions() {
  const sources = ["app", "components", "lib"]
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true }).map((name) => join(root, folder, name)),
    )
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => ({ file, at: readFileSync(file, "utf8").search(/["']use server["']/) }))
    .filter(({ at }) => at >= 0);
  const actions = [];
  for (const { file } of sources) actions.push(...Object.entries(await import(file)));
  return { sources, actions };
}
