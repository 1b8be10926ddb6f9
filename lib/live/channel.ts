// Changes travel through Postgres, so they are heard only once committed, and by every server on the database.
import { sql } from "drizzle-orm";
import { arrayParam, type Database, type Transaction } from "@/db/client";

const CHANNEL = "attestary_traces";
/** A payload holds 8,000 bytes, and a trace id up to 128. */
const IDS_PER_NOTICE = 60;

export async function announceTraces(tx: Transaction, projectId: number, traceIds: string[]): Promise<void> {
  const notices: string[] = [];
  for (let from = 0; from < traceIds.length; from += IDS_PER_NOTICE) {
    notices.push([projectId, ...traceIds.slice(from, from + IDS_PER_NOTICE)].join(" "));
  }
  await tx.execute(
    sql`select pg_notify(${CHANNEL}, notice) from unnest(${arrayParam(notices, "text")}) as notice`,
  );
}

interface Listener {
  onChange(projectId: number, traceIds: string[]): void;
  /** Also after each lost connection, during which changes went unheard. */
  onListening(): void;
}

/** Listens until the database client is closed. */
export async function listenForTraces(db: Database, listener: Listener): Promise<void> {
  const onNotice = (notice: string): void => {
    const [projectId, ...traceIds] = notice.split(" ");
    listener.onChange(Number(projectId), traceIds);
  };
  await db.$client.listen(CHANNEL, onNotice, listener.onListening);
}
