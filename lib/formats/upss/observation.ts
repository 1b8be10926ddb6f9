// The payload of UPSS 0.4: one number at one time.
import { z } from "zod";
import { OpaqueObject } from "../json";
import { quote } from "../problems";
import { identifier } from "../text";
import { InstantText, type Micros } from "../time";

export const SCHEMA_VERSION = "UPSS-0.4";

/** From least to most sensitive. */
export const Classification = z.enum(["PUBLIC", "INTERNAL", "CONFIDENTIAL", "RESTRICTED"]);
export type Classification = z.infer<typeof Classification>;

export function isMoreSensitive(a: Classification, b: Classification): boolean {
  return Classification.options.indexOf(a) > Classification.options.indexOf(b);
}

export const Quality = z.enum(["OK", "MISSING", "SUSPECT", "ESTIMATED"]);

export const StreamId = identifier(512).refine(
  (id) => id !== "." && id !== "..",
  "must not be one or two dots, which no URL can name",
);

export const Observation = z
  .object({
    timestamp: InstantText,
    stream_id: StreamId,
    unit: identifier(128),
    value: z.number().nullable(),
    provenance_id: z.guid({
      error: ({ input }) => (input === undefined ? "is required" : `must be a UUID, not ${quote(input)}`),
    }),
    schema_version: z.literal(SCHEMA_VERSION),
    classification: Classification,
    subject: identifier(1024).optional(),
    quality: Quality.optional(),
    uncertainty: z.number().min(0).optional(),
    pii: z.boolean().optional(),
    context_text: z.string().optional(),
    event_type: z.string().optional(),
    entity_references: z.array(z.looseObject({ type: z.string(), id: z.string() })).optional(),
    tags: OpaqueObject.optional(),
  })
  .meta({ id: "Observation" });
export type Observation = z.infer<typeof Observation>;

/** An observation whose time has been read. */
export interface Point {
  time: Micros;
  data: Omit<Observation, "timestamp">;
}

export function namespaceOf(streamId: string): string {
  return streamId.split(":", 1)[0] ?? "";
}

/** 1: a reversed domain. 2: a public repository. 3: a plain name, fit only for local use. */
export function namespaceTier(streamId: string): 1 | 2 | 3 {
  if (/^com\.github\.+[^.:]+\.+[^.:]/.test(streamId)) return 2;
  return /^\.*[^.:]+\.+[^.:]/.test(streamId) ? 1 : 3;
}
