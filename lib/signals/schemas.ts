import { z } from "zod";
import { ContextSignalInput } from "@/lib/formats/context-signal";
import { typedJson, typedNumber, typedText } from "@/lib/formats/form-fields";
import type { Problem } from "@/lib/formats/problems";
import { Finding, Report } from "@/lib/formats/report";
import { DocumentKind } from "@/lib/formats/signal-spec/documents";
import { OperationalSignal, Tag } from "@/lib/formats/signal-spec/signal";
import { splitLine } from "@/lib/formats/table/header";
import { DecimalMark } from "@/lib/formats/table/numbers";
import { DateOrder, Epoch, TimeZone } from "@/lib/formats/table/times";
import { EncodingLabel, identifier } from "@/lib/formats/text";
import { InstantText } from "@/lib/formats/time";
import { wrapObservation } from "@/lib/formats/upss/event";
import { Classification, Observation, SCHEMA_VERSION, StreamId } from "@/lib/formats/upss/observation";

export const SignalKind = z.enum(["observation", "operational", "context", ...DocumentKind.options]);
export type SignalKind = z.infer<typeof SignalKind>;

export const ExportFormat = z.enum(["jsonl", "csv", "parquet"]);
export type ExportFormat = z.infer<typeof ExportFormat>;

export const ContextCollectionSummary = z
  .object({
    id: z.string(),
    title: z.string().describe("The types of its first signals."),
    size: z.number(),
    receivedAt: z.string(),
  })
  .meta({ id: "ContextCollectionSummary" });
export type ContextCollectionSummary = z.infer<typeof ContextCollectionSummary>;

/** What a form's action answers: where to find what was stored. */
export interface Submitted {
  id: string;
  isRepeat: boolean;
  warnings: Problem[];
}

const field = Observation.shape;
const requiredText = typedText.pipe(z.string());

/** A form's fields are text; each is handed on to the format's own rule for it. */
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
    event_type: typedText,
    context_text: typedText,
    entity_references: z.array(z.object({ type: requiredText, id: requiredText })),
    tags: typedJson.pipe(field.tags),
  })
  .refine(({ value, quality }) => value !== undefined || quality === "MISSING", {
    path: ["value"],
    error: "is required, unless the quality is Missing",
    // Report it together with the other fields' errors, not after they are mended.
    when: ({ issues }) => !issues.some(({ path }) => path?.[0] === "value" || !path?.length),
  });

const unlessEmpty = <Item>(items: Item[] | undefined): Item[] | undefined =>
  items?.length ? items : undefined;

export function toObservationEvent(
  form: z.output<typeof ObservationForm>,
  origin: { source: string; time: string },
): object {
  const { id, value = null, pii, entity_references, ...fields } = form;
  return wrapObservation(
    {
      ...fields,
      value,
      pii: pii || undefined,
      entity_references: unlessEmpty(entity_references),
      provenance_id: id,
      schema_version: SCHEMA_VERSION,
    },
    { id, ...origin },
  );
}

const signalField = OperationalSignal.shape;

const typedTags = z.string().transform((text, context) => {
  const tags = text.split(/[\s,]+/).filter(Boolean);
  const [fault] = tags.flatMap((tag) => Tag.safeParse(tag).error?.issues ?? []);
  if (fault) context.addIssue(fault.message);
  return unlessEmpty([...new Set(tags)]);
});

export const OperationalForm = z.object({
  id: typedText.pipe(signalField.id),
  type: signalField.type,
  severity: signalField.severity,
  summary: requiredText,
  description: typedText,
  observed_at: InstantText,
  source: z.object({ type: requiredText, name: requiredText, external_id: typedText, url: typedText }),
  domain: z.object({ name: requiredText, team: typedText }),
  entities: z.array(z.object({ type: requiredText, name: requiredText })),
  tags: typedTags,
  metadata: typedJson.pipe(signalField.metadata),
});

export function toOperationalSignal(form: z.output<typeof OperationalForm>, receivedAt: string): object {
  return { ...form, entities: unlessEmpty(form.entities), status: "new", received_at: receivedAt };
}

export const ContextForm = z.object({
  signals: z
    .array(
      z.object({
        type: requiredText,
        source: requiredText,
        timestamp: InstantText,
        actor: typedText,
        status: typedText,
        payload: typedJson.pipe(ContextSignalInput.shape.payload),
      }),
    )
    .min(1, "must hold at least one step")
    .max(200),
});

/** A signal's step is its place in the form. */
export function toCollection({ signals }: z.output<typeof ContextForm>): object {
  return { signals: signals.map((signal, step) => ({ step, ...signal })), count: signals.length };
}

const column = z.string().optional();

/** Strict, so that a mistyped `classification` cannot leave a stream open. */
export const ImportOptions = z.strictObject({
  filename: z.string().optional().describe("Accepted for convenience; the content decides the format."),
  stream: StreamId.optional().describe(
    "For a table: the stream to add to, or the start of the streams' names.",
  ),
  timeColumn: column.describe("By default the column named timestamp, time, datetime, date or ts."),
  clockColumn: column.describe("The time of day, where the time column holds only dates; - for none."),
  valueColumn: column.describe("By default the column named value, or the only other one."),
  valueColumns: z
    .string()
    .transform((names) => splitLine(names, ","))
    .optional()
    .describe("Several, written as a row of CSV. Each goes to a stream of its own."),
  streamColumn: column.describe("The column that names each row's stream."),
  subjectColumn: column.describe("The column that names each row's subject."),
  unitColumn: column.describe("The column that gives each row's unit; - for none."),
  unit: field.unit.default("1").describe("A UCUM code."),
  zone: TimeZone.default("UTC").describe("For times that name no zone."),
  decimal: DecimalMark.optional().describe("Needed only where the file leaves it open."),
  dateOrder: DateOrder.optional().describe("Needed only where the file leaves it open."),
  epoch: Epoch.optional().describe(
    "The unit of times that are plain numbers, if their length does not tell.",
  ),
  encoding: EncodingLabel.optional().describe("By default UTF-8 or UTF-16, as the file shows."),
  sheet: z.string().optional().describe("For a workbook with several tables."),
  overlap: z
    .enum(["keep", "skip"])
    .default("keep")
    .describe("For rows whose time, subject and value are already in the stream."),
  kind: z.literal("traces").optional().describe("Refuse the file unless it holds traces."),
  timeOrigin: z
    .string()
    .optional()
    .describe("For an Ereo trace: the sending process's `performance.timeOrigin`."),
  classification: Classification.default("INTERNAL"),
  domain: identifier(200).default("uncategorized").describe("For signals mapped from another system's file."),
});
export type ImportOptions = z.output<typeof ImportOptions>;

const option = ImportOptions.shape;

export const ImportForm = z.object({
  file: z.file({ error: "is required" }),
  stream: typedText.pipe(option.stream),
  timeColumn: typedText,
  clockColumn: typedText,
  valueColumns: z.array(z.string()),
  streamColumn: typedText,
  subjectColumn: typedText,
  unitColumn: typedText,
  unit: typedText.pipe(option.unit),
  zone: typedText.pipe(option.zone),
  decimal: typedText.pipe(option.decimal),
  dateOrder: typedText.pipe(option.dateOrder),
  epoch: typedText.pipe(option.epoch),
  encoding: typedText.pipe(option.encoding),
  sheet: typedText,
  skipOverlap: z.boolean(),
  classification: Classification,
  domain: typedText.pipe(option.domain),
});

const PreviewReading = z.union([
  z.object({ timestamp: z.string(), value: z.number().nullable() }),
  z.object({ problem: z.string() }),
]);

const Problems = z.array(z.object({ field: z.string(), reason: z.string() }));

export const ImportPreview = z.object({
  format: z.string(),
  isTable: z.boolean(),
  sheets: z.array(z.string()).optional(),
  header: z.array(z.string()),
  rows: z.array(z.array(z.string())),
  chosen: z.object({ time: z.string(), values: z.array(z.string()) }).optional(),
  readings: z.array(z.array(PreviewReading)).optional().describe("What each of the rows would become."),
  problems: Problems.describe("What would stop the import."),
  warnings: Problems.optional().describe("What would not, but may be unintended."),
});
export type ImportPreview = z.infer<typeof ImportPreview>;

/** One line of an import's answer, for a client that accepts `application/x-ndjson`. */
export const ImportEvent = z.union([
  z.object({ progress: z.object({ done: z.number(), fraction: z.number().optional() }) }),
  z.object({ rejected: Finding.extend({ text: z.string().optional() }) }),
  z.object({ report: Report }),
  z.object({ error: z.string(), message: z.string() }),
]);
export type ImportEvent = z.infer<typeof ImportEvent>;
