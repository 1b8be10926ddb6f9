import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: {
    alias: {
      "@": import.meta.dirname,
      "next/headers": `${import.meta.dirname}/test/support/next-headers.ts`,
    },
  },
  test: {
    // Only to end a test that hangs: speed is never asserted here.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Loading the server anew for each file would take longer than most of their tests.
    isolate: false,
    expect: { requireAssertions: true },
    // Far from UTC and off the hour, so that a slip into the machine's zone cannot pass.
    env: { TZ: "Asia/Kathmandu" },
    projects: [
      { extends: true, test: { name: "unit", include: ["{lib,components}/**/*.test.ts", "test/*.test.ts"] } },
      {
        extends: true,
        test: {
          name: "integration",
          include: ["test/integration/**/*.test.ts"],
          globalSetup: "test/support/postgres.ts",
        },
      },
    ],
  },
});
