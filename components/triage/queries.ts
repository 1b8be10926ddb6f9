import { createLoader, parseAsString, parseAsStringLiteral } from "nuqs/server";
import { apiQuery, listQuery, type ApiQuery } from "@/components/data/api-query";
import type { Params } from "@/components/data/request";
import { listView, parseAsInstant } from "@/components/data/views";
import type { RootCause } from "@/lib/formats/signal-spec/documents";
import { Severity, SignalStatus, SignalType } from "@/lib/formats/signal-spec/signal";
import type { InboxEntry, RootCauseDetail, Timeline } from "@/lib/triage/schemas";

export const inboxQuery = listQuery<InboxEntry>("/api/v1/inbox");
export const rootCausesQuery = listQuery<RootCause>("/api/v1/signals", { kind: "root-cause" });

export function timelineQuery(project: string, filter: Params): ApiQuery<Timeline> {
  return apiQuery("/api/v1/inbox/timeline", { project, ...filter });
}

export const inboxView = {
  ...listView,
  q: parseAsString,
  severity: parseAsStringLiteral(Severity.options),
  status: parseAsStringLiteral(SignalStatus.options),
  open: parseAsStringLiteral(["true"]),
  type: parseAsStringLiteral(SignalType.options),
  source: parseAsString,
  domain: parseAsString,
  tag: parseAsString,
  rootCause: parseAsString,
  from: parseAsInstant,
  to: parseAsInstant,
};
export const loadInboxView = createLoader(inboxView);

export const WINDOW_DAYS = ["1", "30", "90"] as const;
export const rootCauseView = { days: parseAsStringLiteral(WINDOW_DAYS) };
export const loadRootCauseView = createLoader(rootCauseView);

export function rootCauseQuery(project: string, id: string, view: Params): ApiQuery<RootCauseDetail> {
  return apiQuery(`/api/v1/root-causes/${encodeURIComponent(id)}`, { project, ...view });
}
