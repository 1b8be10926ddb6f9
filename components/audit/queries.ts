import { createLoader, parseAsString } from "nuqs/server";
import { listQuery } from "@/components/data/api-query";
import { listView } from "@/components/data/views";
import type { AuditEvent } from "@/lib/audit/schemas";

export const AUDIT_PATH = "/api/v1/audit-events";
export const auditView = { ...listView, q: parseAsString, action: parseAsString };
export const loadAuditView = createLoader(auditView);
export const auditQuery = listQuery<AuditEvent>(AUDIT_PATH);
