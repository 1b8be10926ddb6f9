import { listQuery } from "@/components/data/api-query";
import type { PublicLink } from "@/lib/governance/schemas";

export const publicLinksQuery = listQuery<PublicLink>("/api/v1/public-links");
