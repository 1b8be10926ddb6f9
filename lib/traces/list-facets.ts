import { desc, eq } from "drizzle-orm";
import { traces } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import type { TraceFacets } from "./schemas";

const TRACES_READ = 1000;
const MOST_SUGGESTED = 200;

/** The services and models of the latest traces, to suggest in filters. */
export async function listFacets(context: ProjectContext): Promise<TraceFacets> {
  authorise(context, "read");
  const rows = await context.db
    .select({ services: traces.services, models: traces.models })
    .from(traces)
    .where(eq(traces.projectId, context.project.id))
    .orderBy(desc(traces.listedNs))
    .limit(TRACES_READ);
  const names = (facet: keyof TraceFacets): string[] =>
    [...new Set(rows.flatMap((row) => Object.keys(row[facet])))].slice(0, MOST_SUGGESTED).sort();
  return { services: names("services"), models: names("models") };
}
