// What signal-spec has beside signals: a root cause, its remediation, and the check that it worked.
import { z } from "zod";
import { OpaqueObject, type JsonObject } from "../json";
import { parseWith } from "../problems";
import type { Outcome } from "../report";
import { identifier } from "../text";
import { InstantText } from "../time";
import { RemediationStatus, RootCauseStatus } from "./lifecycles";
import { repairDocument } from "./repair";
import { Domain, Entity, Severity, Source, Tag } from "./signal";

export const DocumentId = identifier(512);
const Period = z.strictObject({ start: InstantText, end: InstantText });
const described = {
  id: DocumentId,
  title: z.string().min(1),
  description: z.string().optional(),
  metadata: OpaqueObject.optional(),
  tags: z.array(Tag).optional(),
};

export const RootCause = z
  .object({
    ...described,
    status: RootCauseStatus,
    domain: Domain,
    severity: Severity,
    impact: z.strictObject({
      signal_count: z.int(),
      affected_customers: z.int().nullish(),
      affected_entities: z.array(Entity).nullish(),
      escalation_rate: z.number().nullish(),
      estimated_revenue_loss: z.number().nullish(),
    }),
    priority_score: z.int(),
    first_seen: InstantText,
    last_seen: InstantText,
    recurrence_count: z.int(),
    symptom_patterns: z.array(z.string()).optional(),
    signal_ids: z.array(DocumentId).optional(),
    trend: z
      .strictObject({
        direction: z.enum(["increasing", "stable", "decreasing"]),
        velocity: z.number(),
        period: Period,
      })
      .optional(),
    owner_team: z.string().optional(),
    remediation_id: z.string().optional(),
    embedding: z.array(z.number()).optional(),
  })
  .meta({ id: "RootCause" });
export type RootCause = z.infer<typeof RootCause>;

export const Remediation = z
  .object({
    ...described,
    status: RemediationStatus,
    root_cause_ids: z.array(DocumentId).min(1, "must name at least one root cause"),
    owner_team: z.string(),
    created_at: InstantText,
    assignee: z.string().optional(),
    deployed_at: InstantText.optional(),
    validated_at: InstantText.optional(),
    efficacy: z
      .strictObject({
        signal_reduction: z.number(),
        validation_period: Period,
        confidence_level: z.number().min(0).max(1),
        notes: z.string().nullish(),
      })
      .optional(),
    external_links: z.array(Source).optional(),
  })
  .meta({ id: "Remediation" });
export type Remediation = z.infer<typeof Remediation>;

export const Validation = z
  .object({
    id: DocumentId,
    remediation_id: DocumentId,
    root_cause_id: DocumentId,
    type: z.enum(["improved", "no_change", "regressed"]),
    observed_at: InstantText,
    baseline_signal_rate: z.number(),
    current_signal_rate: z.number(),
    reduction_percent: z.number(),
    notes: z.string().optional(),
  })
  .meta({ id: "ValidationSignal" });
export type Validation = z.infer<typeof Validation>;

export const DocumentKind = z.enum(["root-cause", "remediation", "validation"]);
export type DocumentKind = z.infer<typeof DocumentKind>;

export interface Documents {
  "root-cause": RootCause;
  remediation: Remediation;
  validation: Validation;
}
export type TriageDocument = Documents[DocumentKind];

const SCHEMAS = { "root-cause": RootCause, remediation: Remediation, validation: Validation };
const REMEDIATION_ALIASES = { planned: "proposed", validated: "effective", failed: "ineffective" };

export function readDocument(kind: DocumentKind, given: JsonObject): Outcome<TriageDocument> {
  const schema = SCHEMAS[kind];
  const repaired = repairDocument(given, schema.shape, kind === "remediation" ? REMEDIATION_ALIASES : {});
  if (!repaired.ok) return repaired;
  const parsed = parseWith(schema, repaired.value);
  return parsed.ok ? { ...parsed, warnings: repaired.warnings } : parsed;
}

export function relatedIds(document: TriageDocument): string[] {
  if ("root_cause_ids" in document) return document.root_cause_ids;
  return "root_cause_id" in document ? [document.root_cause_id] : (document.signal_ids ?? []);
}

/** In percent, to one decimal, and negative for a rise. Null when there was nothing to reduce. */
export function reductionPercent(baseline: number, current: number): number | null {
  return baseline > 0 ? Math.round((1 - current / baseline) * 1000) / 10 : null;
}
