import { z } from "zod";
import { typedText } from "@/lib/formats/form-fields";
import { identifier } from "@/lib/formats/text";

export const WebhookSource = z.enum(["alertmanager", "grafana", "pagerduty", "zendesk", "github"]);
export type WebhookSource = z.infer<typeof WebhookSource>;

const Secret = identifier(512).min(16);

export const NewConnection = z.strictObject({
  name: typedText.pipe(identifier(100)),
  source: WebhookSource,
  domain: typedText
    .pipe(identifier(200).optional())
    .optional()
    .describe("For its signals. By default uncategorized."),
  p1IsCritical: z.boolean().optional().describe("For teams whose top priority is P1."),
  secret: typedText.pipe(Secret.optional()).optional().describe("By default a random one."),
});

export const NewSecret = NewConnection.pick({ secret: true });

export const Connection = z
  .object({
    id: z.string(),
    name: z.string(),
    source: WebhookSource,
    domain: z.string(),
    p1IsCritical: z.boolean(),
    url: z.string(),
    createdAt: z.string(),
    revokedAt: z.string().nullable(),
  })
  .meta({ id: "Connection" });
export type Connection = z.infer<typeof Connection>;

export const ConnectionWithSecret = Connection.extend({ secret: z.string().describe("Shown this once.") });
export type ConnectionWithSecret = z.infer<typeof ConnectionWithSecret>;

export const Delivery = z
  .object({
    id: z.number(),
    receivedAt: z.string(),
    outcome: z.enum(["stored", "ignored", "rejected", "unauthorised"]),
    detail: z.string(),
    bytes: z.number(),
    excerpt: z.string().nullable(),
  })
  .meta({ id: "Delivery" });
export type Delivery = z.infer<typeof Delivery>;
