import { z } from "zod";

export const REVIEW_TYPE = "attestary.review.v1";
export const ON_BEHALF =
  "The server signed this on the reviewer's behalf. The reviewer holds no key of their own.";

export const Decision = z.enum(["approve", "reject", "comment"]);
export type Decision = z.infer<typeof Decision>;

/** The payload of a sign-off's envelope. */
export const Review = z.object({
  type: z.literal(REVIEW_TYPE),
  certificateHash: z.string(),
  decision: Decision,
  comment: z.string(),
  reviewer: z.object({ kind: z.string(), name: z.string() }),
  notice: z.string(),
});
export type Review = z.infer<typeof Review>;

export const SignOff = Review.extend({
  hash: z.string().describe("Of its envelope: what the log holds, and the next sign-off's parentId."),
  signedAt: z.string(),
  fault: z.string().nullable().describe("Why it cannot be relied on, if it cannot."),
}).meta({ id: "SignOff" });
export type SignOff = z.infer<typeof SignOff>;
