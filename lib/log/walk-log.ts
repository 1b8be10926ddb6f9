import { and, eq, gte } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { logEntries } from "@/db/schema";

export type StoredEntry = typeof logEntries.$inferSelect;

/** Small enough that the records of one batch fit in memory together. */
const BATCH = 100;

/** Every stored entry in order, a batch at a time. */
export async function* walkLog(db: Queryable, projectId: number): AsyncGenerator<StoredEntry[]> {
  for (let from = Number.MIN_SAFE_INTEGER; ;) {
    const entries = await db
      .select()
      .from(logEntries)
      .where(and(eq(logEntries.projectId, projectId), gte(logEntries.index, from)))
      .orderBy(logEntries.index)
      .limit(BATCH);
    const last = entries.at(-1);
    if (!last) return;
    yield entries;
    from = last.index + 1;
  }
}
