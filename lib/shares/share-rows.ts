import { and, gt, isNull, sql, type SQL } from "drizzle-orm";
import { shares } from "@/db/schema";

export function isLive(): SQL | undefined {
  return and(isNull(shares.revokedAt), gt(shares.expiresAt, sql`now()`));
}
