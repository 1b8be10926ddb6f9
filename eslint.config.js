import { defineConfig, globalIgnores } from "eslint/config";
import next from "eslint-config-next/core-web-vitals";
import typescript from "typescript-eslint";

const TESTS = ["**/*.test.ts", "test/**", "e2e/**"];
const OPERATIONS =
  "access|backup|audit|connections|core|evidence|governance|live|log|overview|records|sample|search|shares|signals|streams|traces|triage";

const ban = (regex, message, options = {}) => ({ regex, message, ...options });

const PAGES = ban("^(@/|(\\.\\./)+)(app|components)(/|$)", "Only pages and components import these.");
const TRANSPORTS = ban(
  "^(@/lib/|(\\.\\./)+(lib/)?)(api|cli|server)(/|$)",
  "Transports call operations, never the reverse.",
);
const DATABASE = ban(
  "^((@/|(\\.\\./)+)db|drizzle-orm|postgres)(/|$)",
  "Reach the database through an operation.",
);
const NODE = ban("^node:", "This code runs in a browser too.");
const operations = (message, options) =>
  ban(`^(@/lib/|(\\.\\./)+(lib/)?)(${OPERATIONS})/(?!schemas$)`, message, options);

/** Imports point one way: app, api, cli -> operations -> db and formats. */
const IMPORT_DIRECTIONS = [
  [["app/**"], [DATABASE, TRANSPORTS]],
  [
    ["components/**"],
    [
      DATABASE,
      TRANSPORTS,
      NODE,
      ban("^(@/|(\\.\\./)+)app/", "A page hands a component its data and its actions."),
      operations("A component may use an operation's schemas and types, not its code.", {
        allowTypeImports: true,
      }),
    ],
  ],
  [["lib/**"], [PAGES, TRANSPORTS]],
  [["lib/cli/**", "lib/server/**"], [PAGES]],
  [["lib/api/**"], [PAGES, DATABASE, TRANSPORTS]],
  [
    ["lib/*/schemas.ts", "lib/sdk/**"],
    [PAGES, TRANSPORTS, DATABASE, NODE, operations("This code runs in a browser too.")],
  ],
  [
    ["lib/formats/**"],
    [
      PAGES,
      TRANSPORTS,
      DATABASE,
      NODE,
      ban(`^(@/lib/(?!formats/)|(\\.\\./)+(${OPERATIONS})/schemas)`, "Formats stand alone."),
      ban("^(\\.\\./)+(access|core|records|shares|signals|streams)/", "Formats stand alone."),
    ],
  ],
  [["db/**"], [PAGES, ban("^(@/|(\\.\\./)+)lib/", "The database layer knows nothing above it.")]],
];

export default defineConfig([
  globalIgnores([".next/", "dist/", ".attestary/", "test-results/", "next-env.d.ts"]),
  ...next,
  ...typescript.configs.recommended,
  {
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "import/order": [
        "error",
        {
          groups: ["builtin", "external", "internal", "parent", "sibling", "index"],
          pathGroups: [{ pattern: "@/**", group: "internal" }],
          alphabetize: { order: "asc" },
        },
      ],
      "no-eval": "error",
      "prefer-const": "error",
      "react/no-danger": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["**/*.{ts,tsx}"],
    ignores: [...TESTS, "*.config.ts"],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/await-thenable": "error",
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-deprecated": "error",
    },
  },
  {
    // Playwright's fixtures call a function named `use`, which is not React's.
    files: TESTS,
    rules: { "react-hooks/rules-of-hooks": "off" },
  },
  ...IMPORT_DIRECTIONS.map(([files, patterns]) => ({
    files,
    ignores: TESTS,
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  })),
]);
