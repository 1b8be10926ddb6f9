import { and, eq, sql } from "drizzle-orm";
import { arrayParam, unnestRows, type Transaction } from "@/db/client";
import { tracePieces } from "@/db/schema";
import type { Piece } from "@/lib/formats/traces/conversion";

/** The pieces of one trace that are assembled together. */
export type Group = Pick<Piece, "traceId" | "group">;

export const groupKey = ({ traceId, group }: Group): string => `${traceId} ${group}`;

export const distinctGroups = (groups: Group[]): Group[] => [
  ...new Map(groups.map((one) => [groupKey(one), one])).values(),
];

export async function readGroups(tx: Transaction, projectId: number, groups: Group[]): Promise<Piece[]> {
  if (groups.length === 0) return [];
  const wanted = unnestRows(distinctGroups(groups), {
    trace_id: ["text", ({ traceId }) => traceId],
    group_key: ["text", ({ group }) => group],
  });
  // `offset 0` makes this a look-up for each group, whatever the planner believes of a table that grows fast.
  return tx.execute<Piece & Record<string, unknown>>(sql`
    select found.* from ${wanted.rows}, lateral (
      select trace_id as "traceId", group_key as "group", parent_group as "parentGroup", format,
             piece_key as key, piece_text as text, clock
      from trace_pieces where project_id = ${projectId} and trace_id = given.trace_id and group_key = given.group_key
      offset 0
    ) as found`);
}

/** The groups that name one of these as their parent, and perhaps a few more. */
export async function findChildGroups(
  tx: Transaction,
  projectId: number,
  parents: Group[],
): Promise<Group[]> {
  if (parents.length === 0) return [];
  const among = (read: (parent: Group) => string) => arrayParam([...new Set(parents.map(read))], "text");
  return tx
    .select({ traceId: tracePieces.traceId, group: tracePieces.groupKey })
    .from(tracePieces)
    .where(
      and(
        eq(tracePieces.projectId, projectId),
        sql`${tracePieces.traceId} = any(${among(({ traceId }) => traceId)})`,
        sql`${tracePieces.parentGroup} in (select unnest(${among(({ group }) => group)})) is true`,
      ),
    );
}

export async function insertPieces(tx: Transaction, projectId: number, pieces: Piece[]): Promise<void> {
  const { columns, rows } = unnestRows(pieces, {
    trace_id: ["text", (piece) => piece.traceId],
    group_key: ["text", (piece) => piece.group],
    parent_group: ["text", (piece) => piece.parentGroup],
    format: ["text", (piece) => piece.format],
    piece_key: ["text", (piece) => piece.key],
    piece_text: ["text", (piece) => piece.text],
    clock: ["text", (piece) => piece.clock],
  });
  await tx.execute(
    sql`insert into trace_pieces (project_id, ${columns}) select ${projectId}::int, * from ${rows}`,
  );
}
