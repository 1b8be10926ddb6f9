// Stores records that make spans only together, and the spans that they now make.
import { inTransaction } from "@/db/transaction";
import type { ProjectContext } from "@/lib/core/context";
import type { Problem } from "@/lib/formats/problems";
import { isWhollyRejected, type Position, type ReportBuilder } from "@/lib/formats/report";
import { pieceId, saySame, type Piece, type SentPiece } from "@/lib/formats/traces/conversion";
import { assembleSpans } from "./assemble-spans";
import { insertPieces, readGroups } from "./piece-rows";
import { lockTraces, removeEmptyTraces } from "./replace-spans";
import { conflictProblem, traceLimitProblem } from "./store-spans";

export type ReceivedPiece = SentPiece & Position;

interface Sorted {
  added: Set<ReceivedPiece>;
  refused: Map<ReceivedPiece, Problem>;
}

/** What is in neither list was stored before. */
function sortOut(
  context: ProjectContext,
  received: ReceivedPiece[],
  stored: { pieces: Piece[]; spanCounts: Map<string, number> },
): Sorted {
  const known = new Map(stored.pieces.map((piece) => [pieceId(piece), piece]));
  const sorted: Sorted = { added: new Set(), refused: new Map() };
  for (const piece of received) {
    const { traceId } = piece;
    const earlier = known.get(pieceId(piece));
    const spanCount = (stored.spanCounts.get(traceId) ?? 0) + Number(piece.isSpan);
    if (earlier) {
      if (!saySame(earlier, piece))
        sorted.refused.set(piece, conflictProblem({ traceId, spanId: piece.key }));
    } else if (spanCount > context.limits.traceSpans) {
      sorted.refused.set(piece, traceLimitProblem(context, traceId));
    } else {
      stored.spanCounts.set(traceId, spanCount);
      known.set(pieceId(piece), piece);
      sorted.added.add(piece);
    }
  }
  return sorted;
}

export async function storePieces(
  context: ProjectContext,
  received: ReceivedPiece[],
  report: ReportBuilder,
): Promise<void> {
  if (received.length === 0) return;
  const projectId = context.project.id;
  const traceIds = [...new Set(received.map(({ traceId }) => traceId))];
  const before = report.build();

  const { added, refused, warnings, displaced } = await inTransaction(context.db, async (tx) => {
    const spanCounts = await lockTraces(tx, { projectId, traceIds });
    const pieces = await readGroups(tx, projectId, received);
    const sorted = sortOut(context, received, { pieces, spanCounts });
    const keepsNoSpan = received.every((piece) => !piece.isSpan || sorted.refused.has(piece));
    // The answer will be that everything was rejected, so the steps that end those spans must not stay either.
    if (
      keepsNoSpan &&
      isWhollyRejected({ ...before, rejectedCount: before.rejectedCount + sorted.refused.size })
    )
      sorted.added.clear();
    await insertPieces(tx, projectId, [...sorted.added]);
    const assembled = await assembleSpans(tx, projectId, [...pieces, ...sorted.added]);
    await removeEmptyTraces(tx, { projectId, traceIds });
    return { ...sorted, ...assembled };
  });

  // A recording of Ereo's socket has each span twice, alone and in its trace.
  const counted = new Set<string>();
  for (const piece of received) {
    const [problem, warning] = [refused.get(piece), warnings.get(pieceId(piece))];
    if (warning) report.warn(piece, [warning]);
    if (problem) report.reject(piece, [problem]);
    else if (piece.isSpan && !(piece.format === "ereo" && counted.has(pieceId(piece)))) {
      report.count({ accepted: Number(added.has(piece)), duplicates: Number(!added.has(piece)) });
      counted.add(pieceId(piece));
    }
  }
  const places = new Map(received.toReversed().map((piece) => [piece.traceId, piece]));
  for (const span of displaced) report.warn(places.get(span.traceId) ?? span, [conflictProblem(span)]);
}
