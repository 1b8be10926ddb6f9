import { listQuery } from "@/components/data/api-query";
import type { RecordSummary } from "@/lib/records/schemas";

export const recordsQuery = listQuery<RecordSummary>("/api/v1/records");
