import { expect, test } from "vitest";
import { readSettings } from "./settings";

test("by default the server is private to this machine", () => {
  expect(readSettings({}, { PORT: "" })).toMatchObject({
    host: "127.0.0.1",
    port: 3000,
    trustProxy: false,
    databaseUrl: undefined,
  });
});

test("a flag wins over its variable", () => {
  const env = { PORT: "1", ATTESTARY_DATA_DIR: "/a" };
  expect(readSettings({}, env)).toMatchObject({ port: 1, dataDir: "/a" });
  expect(readSettings({ port: "2", dataDir: "/b" }, env)).toMatchObject({ port: 2, dataDir: "/b" });
});

test.each([
  [{ PORT: "80a" }, 'PORT must be a whole number from 0 to 65535, not "80a".'],
  [
    { ATTESTARY_MAX_BODY_BYTES: "0" },
    'ATTESTARY_MAX_BODY_BYTES must be a whole number of at least 1, not "0".',
  ],
  [
    { ATTESTARY_PUBLIC_URL: "https://example.com/app" },
    "ATTESTARY_PUBLIC_URL must be an origin with no path",
  ],
  [
    { DATABASE_URL: "mysql://root:hunter2@db" },
    /^DATABASE_URL must look like postgres:\/\/user:password@host:5432\/database\.$/,
  ],
])("%j is refused by name", (env, message) => {
  expect(() => readSettings({}, env)).toThrow(message);
});
