import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/support/run.js";

/** `path` is from the project's root. */
export const page = (path: string) => readFileSync(join(root, path), "utf8");

/** As the README's table lists them. */
export const PAGES = [...page("README.md").matchAll(/^\| \[[^\]]+\]\((docs\/[\w-]+\.md)\)/gm)].map(
  ([, path]) => path,
);

/** Each fenced block of one language, with the heading that it stands under. */
export function examples(path: string, language: string) {
  const text = page(path);
  return [...text.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, "g"))].map(
    ({ 1: code, index }) => ({
      section: [...text.slice(0, index).matchAll(/^#+ (.*)/gm)].at(-1)[1],
      code,
    }),
  );
}
