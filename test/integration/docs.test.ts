import { execFile } from "node:child_process";
import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { LIMITS } from "@/lib/core/limits";
import { root } from "../../scripts/support/run.js";
import { temporaryFolder } from "../../scripts/support/server.js";
import { createDatabase, startApi } from "../support/server";

const DATABASE_URL = await createDatabase();
const { url } = await startApi({ DATABASE_URL });
const page = (name: string) => readFileSync(join(root, "docs", name), "utf8");

test("the manual's commands run as they are written", async () => {
  const cwd = temporaryFolder();
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  symlinkSync(join(root, "bin"), join(cwd, "bin"));

  const blocks = ["getting-started.md", "signals.md"].flatMap((name) => [
    ...page(name).matchAll(/```sh\n([^]*?)```/g),
  ]);
  const script = blocks
    .map(([, commands]) => commands)
    .join("\n")
    .replace("http://127.0.0.1:3000", url);
  const { stdout } = await promisify(execFile)("bash", ["-ec", script], {
    cwd,
    env: { PATH: process.env.PATH, DATABASE_URL },
  });
  expect(stdout).toContain("record.json: verified");
  expect(stdout.match(/"accepted":\d+/g)).toEqual(['"accepted":2', '"accepted":1']);
  expect(stdout).not.toContain('"reason"');
});

test.each(Object.values(LIMITS))("the manual lists $setting", ({ setting }) => {
  expect(page("settings.md")).toContain(setting);
});
