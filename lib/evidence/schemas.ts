import { z } from "zod";
import { Decision } from "@/lib/formats/evidence/review";
import { typedNumber } from "@/lib/formats/form-fields";

export const CertifiedTrace = z.object({
  records: z
    .array(z.string())
    .describe("The certificate hashes of the trace's model calls, in the run's order."),
});
export type CertifiedTrace = z.infer<typeof CertifiedTrace>;

export const DEFAULT_QUIET_SECONDS = 60;

const QuietSeconds = z.number().int().min(1).max(86_400);

export const AutoCertification = z.strictObject({
  enabled: z.boolean(),
  quietSeconds: QuietSeconds.default(DEFAULT_QUIET_SECONDS).describe(
    "How long no span must have arrived before a trace is certified.",
  ),
});
export type AutoCertification = z.infer<typeof AutoCertification>;

export const AutoCertificationForm = z.object({
  enabled: z.boolean(),
  quietSeconds: typedNumber.pipe(QuietSeconds),
});

export const ReviewInput = z
  .strictObject({
    decision: Decision,
    comment: z
      .string()
      .trim()
      .max(5000)
      .refine((text) => text.isWellFormed(), "must not hold half of a surrogate pair")
      .default(""),
  })
  .refine(({ decision, comment }) => decision === "approve" || comment !== "", {
    path: ["comment"],
    error: "is required, unless you approve",
  });
