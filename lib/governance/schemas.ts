import { z } from "zod";
import { typedNumber } from "@/lib/formats/form-fields";
import { identifier } from "@/lib/formats/text";

export const PublicLink = z
  .object({
    kind: z.enum(["share", "record"]),
    id: z.string().describe("The share link's id, or the record's certificate hash."),
    target: z.string().describe("The trace id or certificate hash that it opens."),
    title: z.string(),
    mode: z.enum(["proof", "redacted", "full"]),
    viewCount: z.number().nullable(),
    createdAt: z.string(),
    expiresAt: z.string().nullable(),
  })
  .meta({ id: "PublicLink" });
export type PublicLink = z.infer<typeof PublicLink>;

const Reason = z.string().trim().pipe(identifier(500));

export const REVEAL_MINUTES = 15;
export const RevealInput = z.object({ reason: Reason });

export const RETAINED_KINDS = ["observations", "operational", "context", "traces", "records"] as const;
export type RetainedKind = (typeof RETAINED_KINDS)[number];

export function byKind<Value>(valueOf: (kind: RetainedKind) => Value): Record<RetainedKind, Value> {
  return Object.fromEntries(RETAINED_KINDS.map((kind) => [kind, valueOf(kind)])) as Record<
    RetainedKind,
    Value
  >;
}

const Days = z.int().min(1).max(36_500);

export const RetentionPolicy = z.strictObject(byKind(() => Days.nullable().default(null))).meta({
  id: "RetentionPolicy",
  description: "The days for which each kind is kept. Null, or left out, is for ever.",
});
export type RetentionPolicy = z.infer<typeof RetentionPolicy>;

export const RetentionForm = z.object(byKind(() => typedNumber.pipe(Days.optional())));

export const RetentionPreview = z
  .object(byKind(() => z.number()))
  .describe("How many of each kind would go now.");
export type RetentionPreview = z.infer<typeof RetentionPreview>;

export const HoldInput = z.object({ reason: Reason });

export const Retention = z
  .object({ days: RetentionPolicy, hold: z.object({ since: z.string(), reason: z.string() }).nullable() })
  .meta({ id: "Retention" });
export type Retention = z.infer<typeof Retention>;

export const ErasureTarget = z.object({
  kind: z.enum(["subject", "trace", "record"]),
  id: identifier(1024).describe("The subject in full, the trace's id or the record's certificate hash."),
});
export type ErasureTarget = z.infer<typeof ErasureTarget>;

export const ErasureInput = ErasureTarget.extend({
  reason: Reason.describe("Stays in the audit trail for good, so name the request and not the person."),
});

export const Erasure = z
  .object({
    removed: z.record(z.string(), z.number()).describe("Counts of what goes, by kind."),
    records: z
      .array(z.object({ certificateHash: z.string(), executionId: z.string() }))
      .describe(
        "The records that seal the subject's signals or name the trace. Each keeps its copy until it is erased too.",
      ),
  })
  .meta({ id: "Erasure" });
export type Erasure = z.infer<typeof Erasure>;

export const ErasedRecord = z
  .object({
    certificateHash: z.string(),
    state: z
      .enum(["erased", "deleted"])
      .describe("Deleted: the log holds no erasure of it, which is tampering."),
    cause: z.enum(["request", "retention"]),
    erasedAt: z.string(),
    proof: z.looseObject({}).describe("Its receipt and log proof, as a file that attestary verify checks."),
  })
  .meta({ id: "ErasedRecord" });
export type ErasedRecord = z.infer<typeof ErasedRecord>;
