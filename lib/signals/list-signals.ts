import { z } from "zod";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import type { Page } from "@/lib/core/paging";
import { listDocuments } from "@/lib/triage/list-documents";
import { listContextSignals } from "./list-context";
import { listObservations } from "./list-observations";
import { listOperationalSignals } from "./list-operational-signals";
import { SignalKind } from "./schemas";

export const KindQuery = z.object({ kind: SignalKind.default("observation") });

/** Signals of the kind that the input names, in their own format. */
export async function listSignals(context: ProjectContext, input: unknown): Promise<Page<object>> {
  const { kind } = parseInput(KindQuery, input);
  if (kind === "observation") return listObservations(context, input);
  if (kind === "operational") return listOperationalSignals(context, input);
  return kind === "context" ? listContextSignals(context, input) : listDocuments(context, kind, input);
}
