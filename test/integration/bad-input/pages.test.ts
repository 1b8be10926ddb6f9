import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../../scripts/support/run.js";
import { observation, otlp, sealed, span, STREAM, TRACE_ID } from "../../support/builders";
import { URL_TEXTS } from "../../support/mutations";
import { started } from "../../support/processes";
import { createDatabase, startApi } from "../../support/server";

const env = { DATABASE_URL: await createDatabase() };
const { newProject, dataDir } = await startApi(env);

const filesIn = (folder: string) => readdirSync(join(root, folder), { recursive: true }) as string[];
const PAGES = filesIn("app")
  .filter((file) => file.endsWith("page.tsx"))
  .map((file) => `/${file.replace(/\(\w+\)\/|\/?page\.tsx$/g, "")}`);
/** The names of all that any page reads from its URL as free text. A bad cursor would hide the others. */
const PARAMETERS = new Set(
  ["app", "components"]
    .flatMap((folder) => filesIn(folder).map((file) => join(root, folder, file)))
    .filter((file) => /\.tsx?$/.test(file))
    .flatMap((file) => [...readFileSync(file, "utf8").matchAll(/(\w+): parseAs(?:String|ArrayOf)\b/g)])
    .map(([, name]) => name)
    .filter((name) => name !== "cursor"),
);

test("no page fails on awkward text in its path or its query", async () => {
  const project = await newProject();
  await project.post("/api/v1/signals", observation());
  await project.post("/v1/traces", otlp([span(1)]));
  const { certificateHash: hash } = (await project.post("/api/attest", sealed())).body;
  const known = { project: project.slug, stream: STREAM, trace: TRACE_ID, hash };
  const headers = { cookie: await project.sessionAs("admin") };
  const server = await started(dataDir, { env });
  async function statusOf(path: string) {
    const response = await fetch(server.url + path, { headers, redirect: "manual" });
    await response.text();
    return response.status;
  }
  expect([await statusOf(`/projects/${project.slug}/traces`), PARAMETERS.has("q")]).toEqual([200, true]);

  const texts = URL_TEXTS.slice(0, 2).map(([, text]) => text);
  for (const page of PAGES) {
    const filled = (segments: object) =>
      page.replace(/\[(\w+)\]/g, (_all, name) => segments[name] ?? texts[0]);
    const paths = [
      ...texts.map(
        (text) => `${filled(known)}?${[...PARAMETERS].map((name) => `${name}=${text}`).join("&")}`,
      ),
      ...(/\[(stream|trace|hash)\]/.test(page) ? [filled({ project: project.slug })] : []),
    ];
    for (const path of paths) expect(await statusOf(path), path).toBeLessThan(500);
  }
  // A page that has begun to stream has status 200 whatever follows.
  expect(server.output.stdout + server.output.stderr).not.toMatch(/Error|Unexpected error/);
});
