import { z } from "zod";
import { typedNumber } from "@/lib/formats/form-fields";
import { AnyTraceId } from "@/lib/formats/traces/ids";
import { TraceOutline } from "@/lib/traces/schemas";

export const DAY_SECONDS = 86_400;

const Lifetime = z
  .number()
  .int()
  .min(1)
  .max(3650 * DAY_SECONDS);

export const CreateShareInput = z
  .strictObject({
    traceId: z.string().min(1),
    expiresInSeconds: Lifetime.default(7 * DAY_SECONDS),
    redact: z.boolean().default(true),
  })
  .meta({ id: "CreateShareInput" });

export const ShareForm = z.object({
  traceId: AnyTraceId,
  expiresInSeconds: typedNumber.pipe(Lifetime),
  redact: z.boolean(),
});

export const CreatedShare = z.object({ id: z.string(), url: z.string(), expiresAt: z.string() });
export type CreatedShare = z.infer<typeof CreatedShare>;

export const ShareSummary = z.object({
  id: z.string(),
  redact: z.boolean(),
  viewCount: z.number(),
  expiresAt: z.string(),
});
export type ShareSummary = z.infer<typeof ShareSummary>;

export const SharedTrace = TraceOutline.extend({ redacted: z.boolean(), expiresAt: z.string() });
export type SharedTrace = z.infer<typeof SharedTrace>;
