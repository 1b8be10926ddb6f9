import { and, eq, gt, lte, sql } from "drizzle-orm";
import { RateLimiterMemory } from "rate-limiter-flexible";
import { onlyRow, type Database } from "@/db/client";
import { signInAttempts } from "@/db/schema";
import { AppError } from "@/lib/core/errors";
import { LIMITS, type Limits } from "@/lib/core/limits";
import { sha256Hex } from "@/lib/formats/hash";

/** Set by our own server on every request, over whatever the client sent. */
export const CLIENT_ADDRESS_HEADER = "x-attestary-client";

export interface Throttle {
  /** Counts one attempt by this address, and refuses it if it is one too many. */
  count(address: string): Promise<void>;
  /** Takes back the last count, for an attempt that proved legitimate. */
  refund(address: string): Promise<void>;
}

function tooMany(what: string, limits: Limits, limit: keyof Limits, waitMs: number): AppError {
  const wait = Math.max(1, Math.ceil(waitMs / 1000));
  const rule = `the limit is ${limits[limit]} a minute (${LIMITS[limit].setting})`;
  return new AppError("RATE_LIMITED", `Too many ${what}: ${rule}. Try again in ${wait} seconds.`, {
    retryAfterSeconds: wait,
  });
}

/** Each replica counts for itself, so that a flood never becomes writes to the database. */
export function createAnonymousThrottle(limits: Limits): Throttle {
  const limiter = new RateLimiterMemory({ points: limits.anonymousPerMinute, duration: 60 });
  return {
    async count(address) {
      const { consumedPoints, msBeforeNext } = await limiter.penalty(address);
      if (consumedPoints > limits.anonymousPerMinute)
        throw tooMany("requests without a key or sign-in", limits, "anonymousPerMinute", msBeforeNext);
    },
    async refund(address) {
      await limiter.reward(address);
    },
  };
}

/** One count for all the servers on a database, which also outlasts a restart. */
export function createSignInThrottle(db: Database, limits: Limits): Throttle {
  const { addressHash, count, resetsAt } = signInAttempts;
  return {
    async count(address) {
      await db.delete(signInAttempts).where(lte(resetsAt, sql`now()`));
      const rows = await db
        .insert(signInAttempts)
        .values({ addressHash: sha256Hex(address), count: 1, resetsAt: sql`now() + interval '1 minute'` })
        .onConflictDoUpdate({ target: addressHash, set: { count: sql`${count} + 1` } })
        .returning({ count, waitMs: sql`extract(epoch from ${resetsAt} - now()) * 1000`.mapWith(Number) });
      const attempts = onlyRow(rows);
      if (attempts.count > limits.signInsPerMinute)
        throw tooMany("failed sign-ins", limits, "signInsPerMinute", attempts.waitMs);
    },
    async refund(address) {
      await db
        .update(signInAttempts)
        .set({ count: sql`${count} - 1` })
        .where(and(eq(addressHash, sha256Hex(address)), gt(count, 0)));
    },
  };
}
