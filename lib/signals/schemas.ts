import { z } from "zod";
import { typedJson, typedNumber, typedText } from "@/lib/formats/form-fields";
import { DecimalMark, TimeZone } from "@/lib/formats/table/cells";
import { Classification, Observation, StreamId } from "@/lib/formats/upss/observation";

const field = Observation.shape;

/** The form's fields are text; each is handed on to the format's own rule for it. */
export const ObservationForm = z
  .object({
    /** Chosen when the form is opened, so that sending it twice stores it once. */
    id: z.guid(),
    stream_id: typedText.pipe(field.stream_id),
    timestamp: field.timestamp,
    value: typedNumber,
    unit: typedText.pipe(field.unit),
    classification: field.classification,
    subject: typedText.pipe(field.subject),
    quality: typedText.pipe(field.quality),
    uncertainty: typedNumber.pipe(field.uncertainty),
    pii: z.boolean(),
    context_text: typedText,
    tags: typedJson.pipe(field.tags),
  })
  .refine(({ value, quality }) => value !== undefined || quality === "MISSING", {
    path: ["value"],
    error: "is required, unless the quality is Missing",
    // Report it together with the other fields' errors, not after they are mended.
    when: ({ issues }) => !issues.some(({ path }) => path?.[0] === "value" || !path?.length),
  });

/** Strict, so that a mistyped `classification` cannot leave a stream open. */
export const ImportOptions = z.strictObject({
  filename: z.string().optional().describe("Accepted for convenience; the content decides the format."),
  stream: StreamId.optional().describe("For a table: the stream to add to. Required."),
  timeColumn: z
    .string()
    .optional()
    .describe("By default the column named timestamp, time, datetime, date or ts."),
  valueColumn: z.string().optional().describe("By default the column named value, or the only other one."),
  unit: field.unit.default("1").describe("A UCUM code."),
  zone: TimeZone.default("UTC").describe("For times that name no zone."),
  decimal: DecimalMark.default("point"),
  classification: Classification.default("INTERNAL"),
});
export type ImportOptions = z.output<typeof ImportOptions>;

const option = ImportOptions.shape;

export const ImportForm = z.object({
  file: z.file({ error: "is required" }),
  stream: typedText.pipe(option.stream),
  timeColumn: typedText,
  valueColumn: typedText,
  unit: typedText.pipe(option.unit),
  zone: typedText.pipe(option.zone),
  decimal: DecimalMark,
  classification: Classification,
});
