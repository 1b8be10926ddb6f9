import { sql } from "drizzle-orm";
import { z } from "zod";
import { publications, records, shares, traces } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { pageQuery, toPage, type Page } from "@/lib/core/paging";
import { identifier } from "@/lib/formats/text";
import { isLive } from "@/lib/shares/share-rows";
import type { PublicLink } from "./schemas";

export const PublicLinksQuery = pageQuery(z.tuple([z.iso.datetime(), identifier(100)]));

const iso = (time: string): string => new Date(time).toISOString();

/** Everything of this project that opens without sign-in, newest first. */
export async function listPublicLinks(context: ProjectContext, input: unknown): Promise<Page<PublicLink>> {
  authorise(context, "administer");
  const { cursor, limit } = parseInput(PublicLinksQuery, input);
  const projectId = context.project.id;
  const rows = await context.db.execute<PublicLink>(sql`
    select * from (
      select 'share' as kind, id::text, trace_id as target, ${traces.name} as title,
        case when redact then 'redacted' else 'full' end as mode, view_count as "viewCount",
        created_at as "createdAt", expires_at as "expiresAt"
      from ${shares} join ${traces} using (project_id, trace_id)
      where project_id = ${projectId} and ${isLive()}
      union all
      select 'record', certificate_hash, certificate_hash, execution_id, mode, null, published_at, null
      from ${publications} join ${records} using (project_id, certificate_hash)
      where project_id = ${projectId}
      union all
      select 'record', certificate_hash, certificate_hash, 'Erased record', 'proof', null, published_at, null
      from erased_records where project_id = ${projectId} and published_at is not null
    ) as links
    where ${cursor ? sql`("createdAt", id) < (${cursor[0]}::timestamptz, ${cursor[1]})` : sql`true`}
    order by "createdAt" desc, id desc
    limit ${limit + 1}`);
  return toPage(rows, limit, {
    item: (row) => ({
      ...row,
      createdAt: iso(row.createdAt),
      expiresAt: row.expiresAt && iso(row.expiresAt),
    }),
    position: ({ createdAt, id }) => [iso(createdAt), id],
  });
}
