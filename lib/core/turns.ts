import { setImmediate as nextTurn } from "node:timers/promises";
import type { Database } from "@/db/client";
import { oncePerDatabase } from "@/db/prepared";

interface Group<Item, Outcome> {
  items: [Item, ...Item[]];
  weight: number;
  isOpen: boolean;
  outcome: Promise<Outcome>;
}

/**
 * Does `work` once for all who ask under one key while its last run is under way, and gives each the outcome.
 * Nobody joins a run that has begun, so no outcome is older than the question. Someone alone waits for no timer.
 * A group is full once the shares of its items add up to 1.
 */
export function inTurns<Item, Outcome>(
  work: (items: [Item, ...Item[]]) => Promise<Outcome>,
  shareOf: (item: Item) => number = () => 0,
): (db: Database, key: string | number, item: Item) => Promise<Outcome> {
  const latestGroups = oncePerDatabase(() => new Map<string | number, Group<Item, Outcome>>());

  return (db, key, item) => {
    const latest = latestGroups(db);
    const last = latest.get(key);
    if (last?.isOpen && last.weight < 1) {
      last.items.push(item);
      last.weight += shareOf(item);
      return last.outcome;
    }

    async function takeTurn(): Promise<Outcome> {
      await last?.outcome.catch(() => {});
      // Requests that have arrived together get to join.
      await nextTurn();
      group.isOpen = false;
      try {
        return await work(group.items);
      } finally {
        if (latest.get(key) === group) latest.delete(key);
      }
    }
    const group: Group<Item, Outcome> = {
      items: [item],
      weight: shareOf(item),
      isOpen: true,
      outcome: takeTurn(),
    };
    latest.set(key, group);
    return group.outcome;
  };
}
