// Turns the database's notices into events. A burst of writes costs one query for each watched project.
import { and, desc, eq, sql } from "drizzle-orm";
import { arrayParam } from "@/db/client";
import { traces } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext, ServerContext } from "@/lib/core/context";
import { toAppError } from "@/lib/core/errors";
import { toTraceSummary } from "@/lib/traces/trace-rows";
import { listenForTraces } from "./channel";
import type { TraceEvent } from "./schemas";

const GATHER_MS = 200;
const RETRY_MS = 2000;
const INITIAL_TRACES = 200;
/** Past this many changed traces in one round, watchers get `initial` again instead. */
const MOST_UPDATES = 2000;

type Watcher = (events: TraceEvent[]) => void;

interface Watched {
  /** Each watcher, and whether it is owed `initial`. */
  watchers: Map<Watcher, boolean>;
  changed: Set<string>;
}

export class TraceFeed {
  private readonly projects = new Map<number, Watched>();
  private timer: NodeJS.Timeout | undefined;
  private isFlushing = false;

  private constructor(private readonly server: ServerContext) {}

  static async start(server: ServerContext): Promise<TraceFeed> {
    const feed = new TraceFeed(server);
    await listenForTraces(server.db, {
      onChange: (projectId, traceIds) => feed.note(projectId, traceIds),
      onListening: () => feed.projects.forEach((watched) => feed.startOver(watched, 0)),
    });
    return feed;
  }

  /** Gives the function that ends the watch. */
  watch(context: ProjectContext, watcher: Watcher): () => void {
    authorise(context, "read");
    const projectId = context.project.id;
    const watched = this.projects.get(projectId) ?? { watchers: new Map(), changed: new Set() };
    this.projects.set(projectId, watched);
    watched.watchers.set(watcher, true);
    this.schedule(0);
    return () => {
      if (watched.watchers.delete(watcher) && watched.watchers.size === 0) this.projects.delete(projectId);
    };
  }

  private note(projectId: number, traceIds: string[]): void {
    const watched = this.projects.get(projectId);
    if (!watched) return;
    for (const traceId of traceIds) watched.changed.add(traceId);
    if (watched.changed.size > MOST_UPDATES) this.startOver(watched, GATHER_MS);
    else this.schedule(GATHER_MS);
  }

  private startOver({ watchers, changed }: Watched, delayMs: number): void {
    changed.clear();
    for (const watcher of watchers.keys()) watchers.set(watcher, true);
    this.schedule(delayMs);
  }

  private schedule(delayMs: number): void {
    this.timer ??= setTimeout(() => void this.flush(), delayMs).unref();
  }

  /** One round at a time, so that an older summary never follows a newer one. */
  private async flush(): Promise<void> {
    this.timer = undefined;
    if (this.isFlushing) return this.schedule(GATHER_MS);
    this.isFlushing = true;
    for (const [projectId, watched] of [...this.projects]) {
      await this.tell(projectId, watched).catch((error: unknown) => {
        toAppError(error, this.server.log);
        this.startOver(watched, RETRY_MS);
      });
    }
    this.isFlushing = false;
  }

  private async tell(projectId: number, { watchers, changed }: Watched): Promise<void> {
    const [owed, traceIds] = [new Map(watchers), [...changed]];
    changed.clear();
    for (const watcher of watchers.keys()) watchers.set(watcher, false);
    const latest = (only?: string[]) =>
      this.server.db
        .select()
        .from(traces)
        .where(
          and(
            eq(traces.projectId, projectId),
            only && sql`${traces.traceId} = any(${arrayParam(only, "text")})`,
          ),
        )
        .orderBy(desc(traces.lastReceivedAt))
        .limit(only?.length ?? INITIAL_TRACES)
        .then((rows) => rows.map(toTraceSummary));

    const updated = traceIds.length > 0 ? await latest(traceIds) : [];
    const updates = updated.reverse().map((trace): TraceEvent => ({ type: "trace:update", trace }));
    const initial = [...owed.values()].includes(true) ? await latest() : [];
    for (const [watcher, isOwedInitial] of owed) {
      if (isOwedInitial) watcher([{ type: "initial", traces: initial }]);
      else if (updates.length > 0) watcher(updates);
    }
  }
}
