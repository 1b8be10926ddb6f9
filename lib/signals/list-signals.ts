import { z } from "zod";
import type { ProjectContext } from "@/lib/core/context";
import { errorFromProblems } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import type { Page } from "@/lib/core/paging";
import { DocumentQuery, listDocuments } from "@/lib/triage/list-documents";
import { ContextQuery, listContextSignals } from "./list-context";
import { listObservations, ObservationQuery } from "./list-observations";
import { listOperationalSignals, OperationalQuery } from "./list-operational-signals";
import { SignalKind } from "./schemas";

export const KindQuery = z.object({ kind: SignalKind.default("observation") });

const QUERIES: Partial<Record<SignalKind, z.ZodObject>> = {
  observation: ObservationQuery,
  operational: OperationalQuery,
  context: ContextQuery,
};

/** A mistyped filter, or one of another kind, would otherwise give everything as if it had matched. */
export function refuseUnknownFilters(query: Record<string, string>): void {
  const { kind } = parseInput(KindQuery, query);
  const known = Object.keys((QUERIES[kind] ?? DocumentQuery).shape);
  const problems = Object.keys(query)
    .filter((name) => !["kind", "format", ...known].includes(name))
    .map((field) => ({ field, reason: `is not known for kind=${kind}, which takes ${known.join(", ")}` }));
  if (problems.length > 0) throw errorFromProblems("INVALID_REQUEST", problems);
}

/** Signals of the kind that the input names, in their own format. */
export async function listSignals(context: ProjectContext, input: unknown): Promise<Page<object>> {
  const { kind } = parseInput(KindQuery, input);
  if (kind === "observation") return listObservations(context, input);
  if (kind === "operational") return listOperationalSignals(context, input);
  return kind === "context" ? listContextSignals(context, input) : listDocuments(context, kind, input);
}
