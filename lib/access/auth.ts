import { betterAuth } from "better-auth";
import { drizzleAdapter } from "better-auth/adapters/drizzle";
import type { Database } from "@/db/client";
import { accounts, sessions, users, verifications } from "@/db/schema";
import { sha256Hex } from "@/lib/formats/hash";
import { PASSWORD_LENGTH } from "./schemas";

const SESSION_DAYS = 14;

/** Only `auth.api` is used, from operations: none of better-auth's own routes is served. */
export function createAuth(db: Database, { secret, publicUrl }: { secret: string; publicUrl: string }) {
  return betterAuth({
    secret,
    baseURL: publicUrl,
    database: drizzleAdapter(db, {
      provider: "pg",
      usePlural: true,
      schema: { users, sessions, accounts, verifications },
    }),
    emailAndPassword: {
      enabled: true,
      disableSignUp: true,
      minPasswordLength: PASSWORD_LENGTH.min,
      maxPasswordLength: PASSWORD_LENGTH.max,
    },
    // Rendering a page cannot set a cookie, so a session has a fixed life.
    session: { expiresIn: SESSION_DAYS * 86_400, disableSessionRefresh: true },
    advanced: {
      // Browsers share cookies between ports, so two instances on one host need different names.
      cookiePrefix: `attestary-${sha256Hex(`cookie ${secret}`).slice(0, 8)}`,
      useSecureCookies: publicUrl.startsWith("https:"),
    },
    logger: { disabled: true },
    telemetry: { enabled: false },
  });
}

export type Auth = ReturnType<typeof createAuth>;
