// signal-spec's Signal: a ticket, an alert, a finding or a product observation.
import { z } from "zod";
import { sha256Hex } from "../hash";
import { isObject, OpaqueObject, withoutNulls, type JsonObject } from "../json";
import { parseWith, quote, refuse, type Problem } from "../problems";
import type { Outcome } from "../report";
import { identifier } from "../text";
import { formatInstant, InstantText, toMicros } from "../time";

export const SignalType = z.enum([
  "support_ticket",
  "cloud_incident",
  "security_finding",
  "posture_drift",
  "alert",
  "outage",
  "vulnerability",
  "feedback",
  "enhancement_request",
  "competitive_gap",
  "competitor_launch",
  "analyst_finding",
  "market_observation",
]);

export const Severity = z.enum(["critical", "high", "medium", "low", "info"]);
export type Severity = z.infer<typeof Severity>;

const Tag = z.string().regex(/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/, {
  error: ({ input }) =>
    `must be lower-case words joined by hyphens, starting with a letter, not ${quote(input)}`,
});

const optionalText = z.string().nullish();
const optionalNumber = z.number().nullish();

export const OperationalSignal = z
  .object({
    id: identifier(512),
    type: SignalType,
    status: z.enum(["new", "processing", "mapped", "ignored", "archived"]),
    severity: Severity,
    source: z.strictObject({
      type: z.string(),
      name: z.string(),
      external_id: optionalText,
      url: optionalText,
    }),
    domain: z.strictObject({ name: z.string().min(1), subdomain: optionalText, team: optionalText }),
    summary: z.string().min(1),
    description: z.string().optional(),
    observed_at: InstantText,
    received_at: InstantText,
    root_cause_id: z.string().optional(),
    fingerprint: z.string().optional(),
    entities: z
      .array(
        z.strictObject({
          type: z.string(),
          name: z.string(),
          ref: optionalText,
          attributes: z.record(z.string(), z.string()).nullish(),
        }),
      )
      .optional(),
    tags: z.array(Tag).optional(),
    metadata: OpaqueObject.optional(),
    embedding: z.array(z.number()).optional(),
    derived: z
      .strictObject({
        frustration: optionalNumber,
        momentum: optionalNumber,
        reach: optionalNumber,
        urgency: optionalNumber,
        computed_at: InstantText.nullish(),
        extra: z.record(z.string(), z.number()).nullish(),
      })
      .optional(),
  })
  .meta({ id: "OperationalSignal" });
export type OperationalSignal = z.infer<typeof OperationalSignal>;

type Identity = Pick<OperationalSignal, "source" | "summary" | "observed_at">;

/** The producer guide's recipe. The time keeps its offset and loses its fraction, as Go prints it. */
export function fingerprint({ source, summary, observed_at }: Identity): string {
  const time = observed_at
    .toUpperCase()
    .replace(/\.\d+/, "")
    .replace(/[+-]00:00$/, "Z");
  return `sha256:${sha256Hex([source.name, source.external_id ?? "", summary, time].join("|")).slice(0, 16)}`;
}

/** The same for one moment in whichever zone it is written. */
export function contentKey(signal: Identity): string {
  return fingerprint({ ...signal, observed_at: formatInstant(toMicros(signal.observed_at)) });
}

const LIFECYCLE_STATUSES = new Map([
  ["raw", "new"],
  ["duplicate", "ignored"],
  ["noise", "ignored"],
]);

/** Checks a signal and fills in what a producer may leave out. The input is not changed. */
export function readOperationalSignal(given: JsonObject, receivedAt: string): Outcome<OperationalSignal> {
  const signal = withoutNulls(given);
  const warnings: Problem[] = [];

  const filled = { id: "derived from the content", status: "new", received_at: receivedAt };
  const absent = Object.entries(filled).filter(([field]) => signal[field] === undefined);
  for (const [field, value] of absent)
    warnings.push({ field, reason: `is missing, and is taken to be ${value}` });

  const status = LIFECYCLE_STATUSES.get(signal.status as string);
  if (status) {
    warnings.push({ field: "status", reason: `${quote(signal.status)} is read as ${status}` });
    signal.status = status;
  }

  const metadata = signal.metadata ?? {};
  const extras = Object.entries(signal).filter(([key]) => !Object.hasOwn(OperationalSignal.shape, key));
  if (extras.length > 0 && isObject(metadata)) {
    for (const [key] of extras) {
      if (Object.hasOwn(metadata, key))
        return refuse(key, "is not a signal field, and metadata has one by that name");
      warnings.push({ field: key, reason: "is not a signal field; it is kept in metadata" });
    }
    signal.metadata = { ...metadata, ...Object.fromEntries(extras) };
  }

  const parsed = parseWith(OperationalSignal, { ...filled, ...signal });
  if (!parsed.ok) return parsed;
  const { value } = parsed;
  if (signal.id === undefined) value.id = contentKey(value).replace("sha256:", "sig-");
  value.fingerprint ??= fingerprint(value);
  return { ok: true, value, warnings };
}
