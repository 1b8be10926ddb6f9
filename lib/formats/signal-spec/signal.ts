// signal-spec's Signal: a ticket, an alert, a finding or a product observation.
import { z } from "zod";
import { sha256Hex } from "../hash";
import { OpaqueObject, type JsonObject } from "../json";
import { parseWith, quote, type Problem } from "../problems";
import type { Outcome } from "../report";
import { identifier, storableText } from "../text";
import { formatInstant, InstantText, toMicros } from "../time";
import { repairDocument } from "./repair";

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

export const SignalStatus = z.enum(["new", "processing", "mapped", "ignored", "archived"]);
export type SignalStatus = z.infer<typeof SignalStatus>;

export const Tag = z.string().regex(/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/, {
  error: ({ input }) =>
    `must be lower-case words joined by hyphens, starting with a letter, not ${quote(input)}`,
});

const optionalText = z.string().nullish();
const optionalNumber = z.number().nullish();

export const Source = z.strictObject({
  type: z.string(),
  name: z.string(),
  external_id: optionalText,
  url: optionalText,
});

export const Domain = z.strictObject({
  name: z.string().min(1),
  subdomain: optionalText,
  team: optionalText,
});

export const Entity = z.strictObject({
  type: z.string(),
  name: z.string(),
  ref: optionalText,
  attributes: z.record(z.string(), z.string()).nullish(),
});
export type Entity = z.infer<typeof Entity>;

export const OperationalSignal = z
  .object({
    id: identifier(512),
    type: SignalType,
    status: SignalStatus,
    severity: Severity,
    source: Source,
    domain: Domain,
    summary: z.string().min(1),
    description: z.string().optional(),
    observed_at: InstantText,
    received_at: InstantText,
    root_cause_id: storableText(512).optional(),
    fingerprint: z.string().optional(),
    entities: z.array(Entity).optional(),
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

const STATUS_ALIASES = { raw: "new", duplicate: "ignored", noise: "ignored" };

const TYPED_REFERENCE =
  /^(customer|capability|market|competitor|analyst-report):[a-z0-9]([a-z0-9-]*[a-z0-9])?$/;
const REFERENCE_KEYS = [
  "customer_ref",
  "capability_ref",
  "market_ref",
  "competitor_ref",
  "analyst_report_ref",
];

function referenceWarnings({ entities = [], metadata = {} }: OperationalSignal): Problem[] {
  return [
    ...entities.map(({ ref }, index) => ({ field: `entities.${index}.ref`, ref })),
    ...REFERENCE_KEYS.map((key) => ({ field: `metadata.${key}`, ref: metadata[key] })),
  ]
    .filter(({ ref }) => ref != null && !(typeof ref === "string" && TYPED_REFERENCE.test(ref)))
    .map(({ field, ref }) => ({
      field,
      reason: `should be a typed reference such as customer:example-shop, not ${quote(ref)}`,
    }));
}

/** Checks a signal and fills in what a producer may leave out. The input is not changed. */
export function readOperationalSignal(given: JsonObject, receivedAt: string): Outcome<OperationalSignal> {
  const repaired = repairDocument(given, OperationalSignal.shape, STATUS_ALIASES);
  if (!repaired.ok) return repaired;
  const signal = repaired.value;

  const filled = { id: "derived from the content", status: "new", received_at: receivedAt };
  const absent = Object.entries(filled)
    .filter(([field]) => signal[field] === undefined)
    .map(([field, value]) => ({ field, reason: `is missing, and is taken to be ${value}` }));

  const parsed = parseWith(OperationalSignal, { ...filled, ...signal });
  if (!parsed.ok) return parsed;
  const { value } = parsed;
  if (signal.id === undefined) value.id = contentKey(value).replace("sha256:", "sig-");
  value.fingerprint ??= fingerprint(value);
  return { ok: true, value, warnings: [...absent, ...repaired.warnings, ...referenceWarnings(value)] };
}
