import { isObject } from "../json";
import { listAt, textAt, textsAt, valueAt } from "./fields";
import { mapped, type Mapper } from "./mapping";

function ticketsIn(body: unknown): unknown[] {
  if (textAt(body, "type")?.startsWith("zen:event-type:ticket.")) return [valueAt(body, "detail")];
  const ticket = valueAt(body, "ticket");
  return isObject(ticket) ? [ticket] : listAt(body, "tickets");
}

/** `via.source` is left behind: it holds names and email addresses. */
export const mapZendesk: Mapper = (body) =>
  mapped(
    ticketsIn(body).map((ticket) => ({
      type: "support_ticket",
      sourceName: "zendesk",
      externalId: textAt(ticket, "id"),
      summary: textAt(ticket, "subject") ?? `Ticket ${textAt(ticket, "id")}`,
      description: textAt(ticket, "description"),
      severityWords: [textAt(ticket, "priority")],
      observedAt: textAt(ticket, "created_at"),
      updatedAt: textAt(ticket, "updated_at"),
      labels: textsAt(ticket, "tags"),
      sourceStatus: textAt(ticket, "status"),
    })),
  );
