import { sql } from "drizzle-orm";
import { z } from "zod";
import type { RootCause } from "@/lib/formats/signal-spec/documents";
import { foldForSearch } from "@/lib/formats/text";
import { visibleCollections } from "@/lib/signals/context-rows";
import { reviveOperationalSignal } from "@/lib/signals/stored-signals";
import { excerpt, hasEveryWord, lookUp, type Finder } from "./finder";

export const findTickets: Finder = (search) => {
  const { context, q } = search;
  return lookUp<Record<"id" | "status" | "signal_text", string>>(search, {
    visible: sql`
      select id, status, signal_text, search_text, observed_at
      from operational_signals where project_id = ${context.project.id}`,
    indexed: [sql`id = ${q}`],
    time: sql`observed_at`,
    matchesText: hasEveryWord(sql`search_text`, foldForSearch(q)),
    toHit: ({ id, status, signal_text }) => {
      const row = { signalText: signal_text, status, rootCauseId: null, receivedAt: new Date() };
      const { summary, severity, source } = reviveOperationalSignal(row);
      const detail = `${severity} · ${source.name}`;
      return { kind: "ticket", id, title: excerpt(summary, q), detail, isExact: id === q };
    },
  });
};

/** The title is read as the JSON string that it is stored as, since `::json` would refuse a NUL in any member. */
const TITLE = sql`lower(substring(current_text from ${String.raw`"title":"((?:[^"\\]|\\.)*)"`}))`;

export const findRootCauses: Finder = (search) => {
  const { context, q } = search;
  return lookUp<Record<"id" | "current_text", string>>(search, {
    visible: sql`
      select id, current_text, created_at from triage_documents
      where project_id = ${context.project.id} and kind = 'root-cause'`,
    indexed: [sql`id = ${q}`],
    time: sql`created_at`,
    matchesText: hasEveryWord(TITLE, JSON.stringify(q.toLowerCase().replace(/\s/g, " ")).slice(1, -1)),
    toHit: ({ id, current_text }) => {
      const { title, status } = JSON.parse(current_text) as RootCause;
      return { kind: "root-cause", id, title: excerpt(title, q), detail: status, isExact: id === q };
    },
  });
};

export const findContext: Finder = (search) => {
  const { context, q } = search;
  return lookUp<Record<"id" | "title", string>>(search, {
    visible: sql`select id, title, received_at from context_collections where ${visibleCollections(context)}`,
    indexed: [z.guid().safeParse(q).success && sql`id = ${q}::uuid`],
    time: sql`received_at`,
    matchesText: hasEveryWord(sql`lower(title)`, q.toLowerCase()),
    toHit: ({ id, title }) => ({ kind: "context", id, title, detail: id, isExact: id === q.toLowerCase() }),
  });
};
