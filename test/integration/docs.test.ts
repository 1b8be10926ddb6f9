import { execFile } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { root } from "../../scripts/support/run.js";
import { examples, page, PAGES } from "../support/manual";
import { folder } from "../support/processes";
import { createDatabase, startApi } from "../support/server";

const DATABASE_URL = await createDatabase();
const { url, dataDir, anonymous } = await startApi({ DATABASE_URL });

/** Their blocks pack, build or measure, or need other machines. sdk-package.test.ts runs the SDK's. */
const NOT_RUN = ["sdk", "operations", "scaling", "performance", "architecture"].map(
  (name) => `docs/${name}.md`,
);

test("the manual's commands run as they are written, page after page", async () => {
  const cwd = folder();
  symlinkSync(join(root, "bin"), join(cwd, "bin"));
  const script = PAGES.filter((path) => !NOT_RUN.includes(path))
    .flatMap((path) => examples(path, "sh").map(({ code }) => code))
    .join("\n")
    .replace("http://127.0.0.1:3000", url);
  const { stdout } = await promisify(execFile)("bash", ["-O", "expand_aliases", "-ec", script], {
    cwd,
    env: { PATH: process.env.PATH, DATABASE_URL, ATTESTARY_DATA_DIR: dataDir },
  });

  expect(stdout.match(/(?<="accepted":)\d+/g)).toEqual(["2", "1", "2"]);
  expect(stdout).not.toMatch(/"reason"|partialSuccess/);
  expect(stdout).toContain("record.json: verified");
  expect(stdout).toContain("levels.csv: 2 valid, 0 invalid");
  expect(stdout).toContain("evidence.json: verified");
  expect(stdout).toMatch(/sha256:\w+ verified, "helper-large"/);
  expect(stdout).toContain("Now watching");
});

test("every route that the manual names exists", async () => {
  const { paths } = (await anonymous.get("/api/openapi.json")).body;
  const plain = (route: string) => route.replace(/\{\w+\}/g, "{}");
  const served = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => plain(`${method.toUpperCase()} ${path}`)),
  );
  const named = PAGES.flatMap(
    (path) => page(path).match(/(?<=`)(GET|POST|DELETE) \/(api|v1)\/[^`?]+/g) ?? [],
  );
  expect(named.length).toBeGreaterThan(50);
  expect(named.filter((route) => !served.includes(plain(route)))).toEqual([]);
});
