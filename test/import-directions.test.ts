import { ESLint } from "eslint";
import typescript from "typescript-eslint";
import { expect, test } from "vitest";

// The files below do not exist, so there are no types to look up.
const eslint = new ESLint({ overrideConfig: typescript.configs.disableTypeChecked });

async function isAllowed(filePath: string, statement: string) {
  const [{ messages }] = await eslint.lintText(`${statement};\n`, { filePath });
  expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
  return !messages.some(({ ruleId }) => ruleId === "@typescript-eslint/no-restricted-imports");
}

test.each([
  ["app/page.tsx", "@/db/schema"],
  ["app/page.tsx", "@/lib/api/app"],
  ["components/ui/x.tsx", "../../db/client"],
  ["components/ui/x.tsx", "drizzle-orm"],
  ["components/ui/x.tsx", "@/lib/traces/list-traces"],
  ["components/ui/x.tsx", "@/app/_request/act"],
  ["lib/api/x.ts", "@/db/client"],
  ["lib/traces/x.ts", "@/lib/api/app"],
  ["lib/traces/x.ts", "../server/start"],
  ["lib/traces/x.ts", "@/components/paths"],
  ["lib/traces/schemas.ts", "@/lib/core/errors"],
  ["lib/formats/cer/x.ts", "node:crypto"],
  ["lib/formats/cer/x.ts", "@/lib/core/errors"],
  ["lib/formats/cer/x.ts", "../../core/errors"],
  ["lib/sdk/x.ts", "@/db/client"],
  ["db/x.ts", "@/lib/formats/json"],
])("%s may not import %s", async (file, source) => {
  expect(await isAllowed(file, `import { x } from "${source}"`)).toBe(false);
});

test.each([
  ["app/page.tsx", 'import { x } from "@/lib/traces/list-traces"'],
  ["components/ui/x.tsx", 'import { x } from "@/lib/traces/schemas"'],
  ["components/ui/x.tsx", 'import type { X } from "@/lib/traces/list-traces"'],
  ["lib/traces/x.ts", 'import { x } from "@/db/schema"'],
  ["lib/formats/cer/x.ts", 'import { x } from "../json"'],
])("%s may %s", async (file, statement) => {
  expect(await isAllowed(file, statement)).toBe(true);
});
