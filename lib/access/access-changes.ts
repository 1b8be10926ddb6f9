// Tells every server on the database that someone's access has narrowed, so that open sockets end at once.
import { sql } from "drizzle-orm";
import type { Database, Queryable } from "@/db/client";

const CHANNEL = "attestary_access";

/** `actorId` is a user's or a key's. */
export async function announceAccessChange(db: Queryable, actorId: string): Promise<void> {
  await db.execute(sql`select pg_notify(${CHANNEL}, ${actorId})`);
}

/** Gives no id after a lost connection, during which anyone's access may have changed unheard. */
export async function listenForAccessChanges(
  db: Database,
  onChange: (actorId?: string) => void,
): Promise<void> {
  await db.$client.listen(CHANNEL, onChange, () => onChange());
}
