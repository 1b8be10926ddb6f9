import { z } from "zod";
import { Classification } from "@/lib/formats/upss/observation";

const totals = {
  count: z.number().describe("How many observations hold a number."),
  missing: z.number().describe("How many hold null."),
  min: z.number().nullable(),
  max: z.number().nullable(),
  mean: z.number().nullable(),
  suspect: z.number().describe("How many have the quality SUSPECT."),
  estimated: z.number().describe("How many have the quality ESTIMATED."),
  uncertainty: z.number().nullable().describe("The largest that any of them states."),
};

export const Bucket = z.object({ time: z.string().describe("The start of the bucket."), ...totals });
export type Bucket = z.infer<typeof Bucket>;

export const Series = z
  .object({
    streamId: z.string(),
    classification: Classification,
    unit: z.string().describe("The unit of every figure here."),
    units: z.array(z.string()).describe("Every unit that the stream has used, oldest first."),
    from: z.string(),
    to: z.string(),
    bucketMs: z.number(),
    ...totals,
    buckets: z.array(Bucket).describe("In time order. Buckets without observations are left out."),
  })
  .meta({ id: "Series" });
export type Series = z.infer<typeof Series>;

export const StreamSummary = z
  .object({
    streamId: z.string(),
    classification: Classification,
    observations: z.number(),
    latest: z.object({ time: z.string(), value: z.number().nullable(), unit: z.string() }),
    trend: z.array(z.number().nullable()).describe("The latest means by minute, hour or day, oldest first."),
  })
  .meta({ id: "StreamSummary" });
export type StreamSummary = z.infer<typeof StreamSummary>;

export const UnitAdvice = z.object({
  name: z.string().optional().describe("What the code means, if it is valid."),
  warning: z.string().optional(),
  items: z.array(z.string()).describe("Codes that may have been meant."),
});
export type UnitAdvice = z.infer<typeof UnitAdvice>;
