import { setTimeout as sleep } from "node:timers/promises";
import type { Database, Transaction } from "./client";
import { isContention } from "./errors";

const ATTEMPTS = 6;

/** Commits `work`, running it again after a deadlock or serialisation failure. It must be repeatable. */
export async function inTransaction<Result>(
  db: Database,
  work: (tx: Transaction) => Promise<Result>,
): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await db.transaction(work);
    } catch (error) {
      if (attempt === ATTEMPTS || !isContention(error)) throw error;
      await sleep(Math.random() * 10 * 2 ** attempt);
    }
  }
}
