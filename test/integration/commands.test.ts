// The built command, run as a user would run it. `npm test` builds it first.
import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root } from "../../scripts/support/run.js";
import { runCommand } from "../../scripts/support/server.js";
import { execution, observation, sealed } from "../support/builders";
import { apiClient, keyClient } from "../support/client";
import { folder, started } from "../support/processes";
import { createDatabase } from "../support/server";

async function createKey(dataDir: string, options = {}) {
  const result = await runCommand(
    ["key", "create", "--project", "shop", "--role", "admin", "--data-dir", dataDir],
    options,
  );
  expect(result).toEqual({ status: 0, stdout: expect.stringMatching(/^att_\w+\n$/), stderr: "" });
  return result.stdout.trim();
}

const lockFile = (dataDir: string) => join(dataDir, "postgres/data/postmaster.pid");

test("--version is the package's, which records sealed here name as their producer", async () => {
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  expect(await runCommand(["--version"])).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  expect(JSON.stringify(sealed())).toContain(`"attestary/${version}"`);
});

describe("serve", () => {
  test("keeps what it acknowledged through kill -9 of itself and of Postgres, and stops cleanly", async () => {
    // Below a folder that only its owner may enter, as root's home is.
    const dataDir = join(folder(), "with space");
    let server = await started(dataDir);
    expect(server.setupLink).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/setup\?token=\w{64}$/);
    const key = await createKey(dataDir);
    const record = (await keyClient(server.url, key).post("/v1/cer/ai/certify", execution())).body;

    for (const [round, killsPostgres] of [false, true].entries()) {
      expect((await keyClient(server.url, key).post("/api/v1/signals", observation())).body.accepted).toBe(1);
      await server.stop("SIGKILL");
      if (killsPostgres) process.kill(parseInt(readFileSync(lockFile(dataDir), "utf8")), "SIGKILL");
      server = await started(dataDir);
      expect(await keyClient(server.url, key).all("/api/v1/signals")).toHaveLength(round + 1);
    }
    expect((await apiClient(server.url).post("/v1/cer/verify", record)).body.verdict).toBe("verified");
    expect(statSync(join(dataDir, "secrets/signing-keys.json")).mode & 0o777).toBe(0o600);

    expect(await server.stop()).toMatchObject({ status: 0, stderr: "" });
    expect(existsSync(lockFile(dataDir))).toBe(false);
  });

  test.runIf(process.getuid?.() === 0 && process.platform === "linux")(
    "runs as an ordinary user too",
    async () => {
      // A copy, because the checkout may lie where that user cannot read.
      const home = folder();
      chmodSync(home, 0o755);
      const files = ["bin", "db", "dist", ".next", "node_modules", "package.json", "next.config.js"];
      const copy = (flags: string) =>
        execFileSync("cp", [flags, ...files, home], { cwd: root, stdio: "ignore" });
      try {
        copy("-al");
      } catch {
        copy("-a");
      }
      const dataDir = join(home, "data");
      const user = { uid: 65534, gid: 65534, bin: join(home, "bin/attestary.js") };
      mkdirSync(dataDir);
      chownSync(dataDir, user.uid, user.gid);

      const server = await started(dataDir, user);
      expect(
        (await keyClient(server.url, await createKey(dataDir, user)).post("/api/v1/signals", observation()))
          .status,
      ).toBe(200);
      expect((await apiClient(server.url).get("/verify")).text).toContain("Verify a record");
    },
  );

  test("with DATABASE_URL it uses that Postgres, and --demo fills a project", async () => {
    const [dataDir, env] = [folder(), { DATABASE_URL: await createDatabase() }];
    const server = await started(dataDir, { env, flags: ["--demo"] });
    const { stdout } = await runCommand(["key", "create", "--project", "sample-data", "--role", "viewer"], {
      env,
    });
    expect(await keyClient(server.url, stdout.trim()).all("/api/v1/streams")).toHaveLength(3);
    expect(existsSync(join(dataDir, "postgres"))).toBe(false);

    const { port } = new URL(server.url);
    expect(await runCommand(["serve", "--data-dir", dataDir], { env: { PORT: port } })).toEqual({
      status: 1,
      stdout: "",
      stderr: `Port ${port} is already in use; choose another with --port or PORT.\n`,
    });

    await server.stop();
    const unreachable = { DATABASE_URL: `postgres://user:hunter2@127.0.0.1:${port}/db` };
    expect(await runCommand(["serve", "--port", "0", "--data-dir", dataDir], { env: unreachable })).toEqual({
      status: 1,
      stdout: "",
      stderr: `The database that DATABASE_URL names cannot be used: connect ECONNREFUSED 127.0.0.1:${port}.\n`,
    });
  });
});

describe("key create and user create", () => {
  test("work with no server, at the same time, and leave no database running", async () => {
    const dataDir = folder();
    const person = [
      "user",
      "create",
      "--email",
      "a@example.com",
      "--project",
      "shop",
      "--role",
      "admin",
      "--password-stdin",
      "--data-dir",
      dataDir,
    ];
    const [key, user] = await Promise.all([
      createKey(dataDir),
      runCommand(person, { stdin: "correct horse\n" }),
    ]);
    expect(user).toEqual({ status: 0, stdout: "a@example.com has the role admin in shop.\n", stderr: "" });
    expect(existsSync(lockFile(dataDir))).toBe(false);

    const server = await started(dataDir);
    expect(server.setupLink).toBeUndefined();
    expect((await keyClient(server.url, key).get("/api/v1/traces")).status).toBe(200);
  });

  test.each([
    ["key create --project shop --role boss", "Allowed choices are ingest, viewer, editor, admin"],
    ["key create --project Shop! --role admin", "project must be lower-case"],
    [
      "user create --email a@example.com --project shop --role admin --password-stdin",
      "password must have at least 8 characters",
    ],
  ])("%s is misuse, and makes no store", async (command, words) => {
    const dataDir = join(folder(), "data");
    expect(
      await runCommand([...command.split(" "), "--data-dir", dataDir], { stdin: "short" }),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(words),
    });
    expect(existsSync(dataDir)).toBe(false);
  });
});

test("verify works offline, and its exit code follows the verdict", async () => {
  const files = folder();
  const env = { DATABASE_URL: await createDatabase() };
  const server = await started(files, { env });
  const api = keyClient(server.url, await createKey(files, { env }));
  const contents = {
    signed: (await api.post("/v1/cer/ai/certify", execution())).text,
    keys: (await api.get("/.well-known/attestary.json")).text,
    bare: JSON.stringify(sealed()),
    edited: JSON.stringify(sealed()).replace("Yes.", "No."),
  };
  await server.stop();
  for (const [name, text] of Object.entries(contents)) writeFileSync(join(files, name), text);

  const verify = async (words: string) => {
    const args = words.split(" ").map((word) => (word.startsWith("-") ? word : join(files, word)));
    const { status, stdout } = await runCommand(["verify", "--json", ...args], { stdin: contents.bare });
    return [
      status,
      ...stdout
        .split("\n")
        .filter(Boolean)
        .map((line) => JSON.parse(line).verdict ?? JSON.parse(line).error),
    ];
  };
  expect(await verify("signed --keys keys")).toEqual([0, "verified"]);
  expect(await verify("signed -")).toEqual([0, "intact", "intact"]);
  expect(await verify("bare --keys keys")).toEqual([1, "intact"]);
  expect(await verify("edited bare")).toEqual([1, "failed", "intact"]);
  expect(await verify("absent edited")).toEqual([2, "USAGE", "failed"]);
  expect(await verify("bare --keys bare")).toEqual([2, "USAGE"]);
});
