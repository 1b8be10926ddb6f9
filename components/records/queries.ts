import { createLoader, parseAsString, parseAsStringLiteral } from "nuqs/server";
import { listQuery } from "@/components/data/api-query";
import { listView, parseAsInstant } from "@/components/data/views";
import type { RecordSummary } from "@/lib/records/schemas";

export const recordListView = {
  ...listView,
  q: parseAsString,
  model: parseAsString,
  published: parseAsStringLiteral(["true", "false"]),
  from: parseAsInstant,
  to: parseAsInstant,
};
export const loadRecordListView = createLoader(recordListView);
export const recordsQuery = listQuery<RecordSummary>("/api/v1/records");
