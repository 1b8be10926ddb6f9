// Makes spans again from their pieces. Only the groups that a request touches are read, however large the trace.
import type { Transaction } from "@/db/client";
import type { Problem } from "@/lib/formats/problems";
import { pieceId, type Assembly, type Piece, type PieceFormat } from "@/lib/formats/traces/conversion";
import { assembleEreo } from "@/lib/formats/traces/ereo";
import { assembleExecution } from "@/lib/formats/traces/execution-spans";
import { assembleZipkin } from "@/lib/formats/traces/zipkin";
import { distinctGroups, findChildGroups, groupKey, readGroups, type Group } from "./piece-rows";
import { readEndsOfOthers, replaceAssembledSpans } from "./replace-spans";
import { toSpanRows, type SpanRow } from "./span-rows";

const ASSEMBLERS: Record<PieceFormat, (pieces: Piece[], othersEndNs?: bigint) => Assembly> = {
  zipkin: assembleZipkin,
  ereo: assembleEreo,
  "execution-tracer": assembleExecution,
};

export interface Assembled {
  /** By `pieceId`. */
  warnings: Map<string, Problem>;
  /** Spans whose id one of another format has. */
  displaced: SpanRow[];
}

/** Pieces go to an assembler in a fixed order, so that what it makes cannot depend on the order of arrival. */
export function assemble(pieces: Piece[], ends: Map<string, bigint>): Required<Assembly> {
  const byTrace = new Map<string, [Piece, ...Piece[]]>();
  for (const piece of pieces.toSorted((a, b) => (a.key < b.key ? -1 : 1))) {
    const key = `${piece.traceId} ${piece.format}`;
    if (!byTrace.get(key)?.push(piece)) byTrace.set(key, [piece]);
  }
  const warnings = new Map<string, Problem>();
  const spans = [...byTrace.values()].flatMap((members) => {
    const [{ format, traceId }] = members;
    const assembly = ASSEMBLERS[format](members, ends.get(traceId));
    for (const [key, warning] of assembly.warnings ?? [])
      warnings.set(pieceId({ traceId, format, key }), warning);
    return assembly.spans.map((span) => ({ group: format, ...span }));
  });
  return { spans, warnings };
}

/** `touched` is every piece of the groups that a request added to. Their traces must be locked. */
export async function assembleSpans(
  tx: Transaction,
  projectId: number,
  touched: Piece[],
): Promise<Assembled> {
  const read = new Set<string>();
  const withCompany = touched.filter(
    (piece) => read.size === read.add(groupKey(piece)).size && piece.format === "zipkin",
  );
  async function readMore(groups: Group[]): Promise<Piece[]> {
    const pieces = await readGroups(
      tx,
      projectId,
      groups.filter((group) => !read.has(groupKey(group))),
    );
    for (const piece of pieces) read.add(groupKey(piece));
    return pieces;
  }

  // A second record under an id may be a server's side, to which the id's children then move.
  const changing = [...touched, ...(await readMore(await findChildGroups(tx, projectId, withCompany)))];
  const groups = distinctGroups(changing);
  const parents = await readMore(
    changing.flatMap(({ traceId, parentGroup }) => (parentGroup ? [{ traceId, group: parentGroup }] : [])),
  );

  const traceIds = groups.filter(({ group }) => group === "ereo").map(({ traceId }) => traceId);
  const { spans, warnings } = assemble(
    [...changing, ...parents],
    await readEndsOfOthers(tx, { projectId, traceIds }),
  );
  const isChanging = new Set(groups.map(groupKey));
  const wanted = spans.filter(({ span, group = "" }) =>
    isChanging.has(groupKey({ traceId: span.traceId, group })),
  );
  const rows = toSpanRows(wanted.map((span, index) => ({ ...span, index })));
  return { warnings, displaced: await replaceAssembledSpans(tx, { projectId, groups }, rows) };
}
