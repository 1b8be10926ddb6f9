import { isHealthy } from "@/db/client";
import type { StoreContext } from "./context";
import { databaseUnavailable } from "./errors";

export async function requireDatabase({ db }: StoreContext): Promise<void> {
  if (!(await isHealthy(db))) throw databaseUnavailable();
}
