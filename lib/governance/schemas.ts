import { z } from "zod";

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
