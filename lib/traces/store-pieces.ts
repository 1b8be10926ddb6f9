// Stores records that make spans only together, and makes their traces' spans again from all that is stored.
import { and, eq, sql } from "drizzle-orm";
import { arrayParam, unnestRows, type Transaction } from "@/db/client";
import { tracePieces } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { ProjectContext } from "@/lib/core/context";
import type { Problem } from "@/lib/formats/problems";
import type { Position, ReportBuilder } from "@/lib/formats/report";
import type { Assembly, Piece, PieceFormat, SentPiece } from "@/lib/formats/traces/conversion";
import { assembleEreo } from "@/lib/formats/traces/ereo";
import { assembleExecution } from "@/lib/formats/traces/execution-spans";
import { assembleZipkin } from "@/lib/formats/traces/zipkin";
import { lockTraces, readEndsOfOthers, replaceAssembledSpans } from "./replace-spans";
import { toSpanRows } from "./span-rows";
import { conflictProblem, traceLimitProblem } from "./store-spans";

export type ReceivedPiece = SentPiece & Position;

const ASSEMBLERS: Record<PieceFormat, (pieces: Piece[], othersEndNs?: bigint) => Assembly> = {
  zipkin: assembleZipkin,
  ereo: assembleEreo,
  "execution-tracer": assembleExecution,
};

const keyOf = ({ traceId, format, key }: Pick<Piece, "traceId" | "format" | "key">): string =>
  `${traceId} ${format} ${key}`;

async function readPieces(tx: Transaction, projectId: number, traceIds: string[]): Promise<Piece[]> {
  const { traceId, format, pieceKey, pieceText, clock } = tracePieces;
  const rows = await tx
    .select({ traceId, format, key: pieceKey, text: pieceText, clock })
    .from(tracePieces)
    .where(and(eq(tracePieces.projectId, projectId), sql`${traceId} = any(${arrayParam(traceIds, "text")})`));
  return rows as Piece[];
}

async function insertPieces(tx: Transaction, projectId: number, pieces: Piece[]): Promise<void> {
  const { columns, rows } = unnestRows(pieces, {
    trace_id: ["text", (piece) => piece.traceId],
    format: ["text", (piece) => piece.format],
    piece_key: ["text", (piece) => piece.key],
    piece_text: ["text", (piece) => piece.text],
    clock: ["text", (piece) => piece.clock],
  });
  await tx.execute(
    sql`insert into trace_pieces (project_id, ${columns}) select ${projectId}::int, * from ${rows}`,
  );
}

/** Pieces go to an assembler in key order, so that what it makes cannot depend on the order of arrival. */
function assemble(
  pieces: Map<string, Piece>,
  ends: Map<string, bigint>,
): { spans: Assembly["spans"]; warnings: Map<string, Problem> } {
  const groups = new Map<string, [Piece, ...Piece[]]>();
  for (const [, piece] of [...pieces].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const group = keyOf({ ...piece, key: "" });
    if (!groups.get(group)?.push(piece)) groups.set(group, [piece]);
  }
  const warnings = new Map<string, Problem>();
  const spans = [...groups].flatMap(([group, members]) => {
    const assembly = ASSEMBLERS[members[0].format](members, ends.get(members[0].traceId));
    for (const [key, warning] of assembly.warnings ?? []) warnings.set(group + key, warning);
    return assembly.spans;
  });
  return { spans, warnings };
}

export async function storePieces(
  context: ProjectContext,
  received: ReceivedPiece[],
  report: ReportBuilder,
): Promise<void> {
  if (received.length === 0) return;
  const projectId = context.project.id;
  const traceIds = [...new Set(received.map(({ traceId }) => traceId))];

  const { added, refused, warnings, displaced } = await inTransaction(context.db, async (tx) => {
    const spanCounts = await lockTraces(tx, projectId, traceIds);
    const known = new Map((await readPieces(tx, projectId, traceIds)).map((piece) => [keyOf(piece), piece]));
    const [added, refused] = [new Set<ReceivedPiece>(), new Map<ReceivedPiece, Problem>()];
    for (const piece of received) {
      const { traceId } = piece;
      const earlier = known.get(keyOf(piece));
      const spanCount = (spanCounts.get(traceId) ?? 0) + Number(piece.isSpan);
      if (earlier) {
        if (earlier.text !== piece.text) refused.set(piece, conflictProblem({ traceId, spanId: piece.key }));
      } else if (spanCount > context.limits.traceSpans) {
        refused.set(piece, traceLimitProblem(context, traceId));
      } else {
        spanCounts.set(traceId, spanCount);
        known.set(keyOf(piece), piece);
        added.add(piece);
      }
    }
    await insertPieces(tx, projectId, [...added]);
    const hasEreo = [...known.values()].some(({ format }) => format === "ereo");
    const ends = hasEreo ? await readEndsOfOthers(tx, { projectId, traceIds }) : new Map();
    const { spans, warnings } = assemble(known, ends);
    const rows = toSpanRows(spans.map((span, index) => ({ ...span, index })));
    return {
      added,
      refused,
      warnings,
      displaced: await replaceAssembledSpans(tx, { projectId, traceIds }, rows),
    };
  });

  // A recording of Ereo's socket has each span twice, alone and in its trace.
  const counted = new Set<string>();
  for (const piece of received) {
    const [problem, warning] = [refused.get(piece), warnings.get(keyOf(piece))];
    if (warning) report.warn(piece, [warning]);
    if (problem) report.reject(piece, [problem]);
    else if (piece.isSpan && !(piece.format === "ereo" && counted.has(keyOf(piece)))) {
      report.count({ accepted: Number(added.has(piece)), duplicates: Number(!added.has(piece)) });
      counted.add(keyOf(piece));
    }
  }
  for (const span of displaced) {
    report.warn(received.find(({ traceId }) => traceId === span.traceId) ?? span, [conflictProblem(span)]);
  }
}
