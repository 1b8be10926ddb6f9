import { RateLimiterMemory, RateLimiterRes } from "rate-limiter-flexible";
import { AppError } from "@/lib/core/errors";
import { LIMITS, type Limits } from "@/lib/core/limits";

/** Set by our own server on every request, over whatever the client sent. */
export const CLIENT_ADDRESS_HEADER = "x-attestary-client";

export interface Throttle {
  /** Counts one attempt by this address, and refuses it if it is one too many. */
  count(address: string): Promise<void>;
  /** Takes back the last count, for an attempt that proved legitimate. */
  refund(address: string): Promise<void>;
}

export function createThrottle(
  what: string,
  limits: Limits,
  limit: "anonymousPerMinute" | "signInsPerMinute",
): Throttle {
  const limiter = new RateLimiterMemory({ points: limits[limit], duration: 60 });
  return {
    async count(address) {
      try {
        await limiter.consume(address);
      } catch (refusal) {
        if (!(refusal instanceof RateLimiterRes)) throw refusal;
        const wait = Math.ceil(refusal.msBeforeNext / 1000);
        const rule = `the limit is ${limits[limit]} a minute (${LIMITS[limit].setting})`;
        throw new AppError("RATE_LIMITED", `Too many ${what}: ${rule}. Try again in ${wait} seconds.`, {
          retryAfterSeconds: wait,
        });
      }
    },
    async refund(address) {
      await limiter.reward(address);
    },
  };
}
