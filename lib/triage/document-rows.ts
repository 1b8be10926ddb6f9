import { and, eq, sql, type SQL } from "drizzle-orm";
import { arrayParam, type Queryable, type Transaction } from "@/db/client";
import { LOCKS } from "@/db/locks";
import { triageDocuments as documents } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { ProjectContext } from "@/lib/core/context";
import { errorFromProblems, notFound } from "@/lib/core/errors";
import type { ReportBuilder } from "@/lib/formats/report";
import {
  relatedIds,
  type DocumentKind,
  type Documents,
  type TriageDocument,
} from "@/lib/formats/signal-spec/documents";
import { isStorable } from "@/lib/formats/text";

export interface ReceivedDocument {
  kind: DocumentKind;
  text: string;
  document: TriageDocument;
}

const derived = (document: TriageDocument): { relatedIds: string[]; currentText: string } => ({
  relatedIds: relatedIds(document),
  currentText: JSON.stringify(document),
});

/** Gives how many were new. The first copy of an id wins. */
export async function insertDocuments(
  tx: Transaction,
  projectId: number,
  received: ReceivedDocument[],
): Promise<number> {
  const rows = received.map(({ kind, text, document }) => ({
    projectId,
    kind,
    id: document.id,
    receivedText: text,
    ...derived(document),
  }));
  return (await tx.insert(documents).values(rows).onConflictDoNothing().returning({ id: documents.id }))
    .length;
}

export async function storeDocuments(
  { db, project }: ProjectContext,
  received: ReceivedDocument[],
  report: ReportBuilder,
): Promise<void> {
  if (received.length === 0) return;
  const accepted = await inTransaction(db, (tx) => insertDocuments(tx, project.id, received));
  report.count({ accepted, duplicates: received.length - accepted });
}

/** Tells a retry, which is harmless, from another document that asks for the same id. */
export function requireSameTitle<Stored extends { title: string }>(stored: Stored, title: string): Stored {
  if (stored.title === title) return stored;
  throw errorFromProblems("CONFLICT", [{ field: "id", reason: "is already taken" }]);
}

/** A project's triage changes take turns: one may touch several documents, and they are rare. */
export function inTriage<Result>(
  { db, project }: ProjectContext,
  work: (documents: DocumentStore, tx: Transaction) => Promise<Result>,
): Promise<Result> {
  return inTransaction(db, async (tx) => {
    await tx.execute(sql`select pg_advisory_xact_lock(${LOCKS.triage}, ${project.id})`);
    return work(new DocumentStore(tx, project.id), tx);
  });
}

/** One project's root causes, remediations and validations. */
export class DocumentStore {
  constructor(
    private readonly db: Queryable,
    private readonly projectId: number,
  ) {}

  async get<Kind extends DocumentKind>(kind: Kind, id: string): Promise<Documents[Kind]> {
    const [document] = await this.withIds(kind, [id]);
    if (!document) throw notFound(kind.replace("-", " "));
    return document;
  }

  withIds<Kind extends DocumentKind>(kind: Kind, ids: string[]): Promise<Documents[Kind][]> {
    return this.find(kind, sql`${documents.id} = any(${arrayParam(ids.filter(isStorable), "text")})`);
  }

  /** Oldest first. */
  relatedTo<Kind extends DocumentKind>(kind: Kind, ids: string[]): Promise<Documents[Kind][]> {
    return this.find(kind, sql`${documents.relatedIds} && ${arrayParam(ids, "text")}`);
  }

  async save(kind: DocumentKind, document: TriageDocument): Promise<void> {
    await this.db
      .update(documents)
      .set(derived(document))
      .where(and(this.ofKind(kind), eq(documents.id, document.id)));
  }

  private ofKind(kind: DocumentKind): SQL | undefined {
    return and(eq(documents.projectId, this.projectId), eq(documents.kind, kind));
  }

  private async find<Kind extends DocumentKind>(kind: Kind, condition: SQL): Promise<Documents[Kind][]> {
    const rows = await this.db
      .select({ text: documents.currentText })
      .from(documents)
      .where(and(this.ofKind(kind), condition))
      .orderBy(documents.createdAt, documents.id);
    return rows.map(({ text }) => JSON.parse(text) as Documents[Kind]);
  }
}
