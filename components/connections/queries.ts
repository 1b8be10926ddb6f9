import { apiQuery, type ApiQuery } from "@/components/data/api-query";
import type { Delivery } from "@/lib/connections/schemas";
import type { Page } from "@/lib/core/paging";

export function deliveriesQuery(project: string, id: string): ApiQuery<Page<Delivery>> {
  return apiQuery(`/api/v1/connections/${id}/deliveries`, { project });
}
