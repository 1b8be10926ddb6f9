import { resolve } from "node:path";
import { z } from "zod";
import { LIMITS, type Limits } from "@/lib/core/limits";
import { describeProblem, parseWith, quote } from "@/lib/formats/problems";
import { StartupError } from "./startup-error";

export interface StoreSettings {
  dataDir: string;
  /** Absent for the embedded database. */
  databaseUrl: string | undefined;
  /** The content of the key file, for replicas. Absent if the keys are in the data folder. */
  signingKeys: string | undefined;
}

export interface Settings extends StoreSettings {
  port: number;
  host: string;
  /** Absent if links should use the address that the server listens on. */
  publicUrl: string | undefined;
  sessionSecret: string | undefined;
  trustProxy: boolean;
  poolSize: number;
  logLevel: "info" | "error";
  metricsKey: string | undefined;
  limits: Limits;
}

/** Each takes precedence over its variable. */
export interface Flags {
  port?: string;
  host?: string;
  dataDir?: string;
}

type Environment = Record<string, string | undefined>;

export function wholeNumber(min: number, max: number = Number.MAX_SAFE_INTEGER) {
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  return z
    .string()
    .refine((text) => /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max, {
      error: ({ input }) => `must be a whole number ${range}, not ${quote(input)}`,
    })
    .transform(Number);
}

const Origin = z
  .string()
  .refine((text) => /^https?:\/\/[^/?#@]+\/?$/.test(text) && URL.canParse(text), {
    error: ({ input }) =>
      `must be an origin with no path, such as https://evidence.example.com, not ${quote(input)}`,
  })
  .transform((text) => new URL(text).origin);

/** Its value is never quoted, because it holds a password. */
const DatabaseUrl = z
  .string()
  .regex(/^postgres(ql)?:\/\//, "must look like postgres://user:password@host:5432/database");

export function read<Schema extends z.ZodType>(
  name: string,
  given: string | undefined,
  schema: Schema,
): z.output<Schema> {
  const parsed = parseWith(schema, given || undefined, [name]);
  if (!parsed.ok) throw new StartupError(`${parsed.problems.map(describeProblem).join("; ")}.`);
  return parsed.value;
}

export function readStoreSettings(flags: Flags, env: Environment): StoreSettings {
  return {
    dataDir: resolve(flags.dataDir || env.ATTESTARY_DATA_DIR || ".attestary"),
    databaseUrl: read("DATABASE_URL", env.DATABASE_URL, DatabaseUrl.optional()),
    signingKeys: env.ATTESTARY_SIGNING_KEYS || undefined,
  };
}

export function readSettings(flags: Flags, env: Environment): Settings {
  const fromEnv = <Schema extends z.ZodType>(name: string, schema: Schema): z.output<Schema> =>
    read(name, env[name], schema);
  const limits = Object.entries(LIMITS).map(([name, limit]) => [
    name,
    // Deeper JSON than this could overflow the stack while it is hashed.
    fromEnv(limit.setting, wholeNumber(1, name === "jsonDepth" ? 2000 : undefined).default(limit.default)),
  ]);
  return {
    ...readStoreSettings(flags, env),
    port: read(flags.port ? "--port" : "PORT", flags.port ?? env.PORT, wholeNumber(0, 65_535).default(3000)),
    host: flags.host || env.ATTESTARY_HOST || "127.0.0.1",
    publicUrl: fromEnv("ATTESTARY_PUBLIC_URL", Origin.optional()),
    sessionSecret: fromEnv("ATTESTARY_SESSION_SECRET", z.string().min(32).optional()),
    trustProxy: fromEnv("ATTESTARY_TRUST_PROXY", z.stringbool().default(false)),
    logLevel: fromEnv("ATTESTARY_LOG_LEVEL", z.enum(["info", "error"]).default("error")),
    metricsKey: fromEnv("ATTESTARY_METRICS_KEY", z.string().min(32).optional()),
    poolSize: fromEnv("ATTESTARY_POOL_SIZE", wholeNumber(1, 500).default(10)),
    limits: Object.fromEntries(limits) as Limits,
  };
}
