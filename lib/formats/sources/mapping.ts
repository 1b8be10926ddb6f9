// The rules that every other system's records share on their way to becoming signals.
import { sha256Hex } from "../hash";
import type { JsonObject } from "../json";
import { quote, refuse, type Parsed, type Problem } from "../problems";
import type { Outcome } from "../report";
import { fingerprint, type Entity, type OperationalSignal, type SignalStatus } from "../signal-spec/signal";
import { normaliseTags, readSeverity } from "../signal-spec/words";
import { formatInstant, parseInstant } from "../time";

const SOURCE_TYPES = { alert: "alerting", support_ticket: "ticketing", security_finding: "security" };

/** One record of another system, with its fields picked out and nothing yet checked. */
export interface Draft {
  type: keyof typeof SOURCE_TYPES;
  sourceName: string;
  externalId: string | undefined;
  summary: string | undefined;
  description?: string;
  /** The first that is recognised counts. */
  severityWords: (string | undefined)[];
  observedAt: string | undefined;
  /** Each firing of an alert is a signal of its own. */
  timeIsIdentity?: boolean;
  url?: string;
  entities?: { type: string | undefined; name: string | undefined }[];
  labels?: string[];
  status?: SignalStatus;
  sourceStatus?: string;
  /** An update that is older than the stored one is ignored. */
  updatedAt?: string;
  metadata?: JsonObject;
}

export type Mapper = (payload: unknown) => Parsed<{ drafts: Draft[]; warnings?: Problem[] }>;

export const mapped = (drafts: Draft[]): ReturnType<Mapper> => ({ ok: true, value: { drafts } });

export interface MappingSettings {
  /** The connection within which ids are unique; "" for files and the API. */
  scope: string;
  domain: string;
  /** For teams whose top priority is P1, not P0. */
  p1IsCritical: boolean;
}

export const DEFAULT_MAPPING: MappingSettings = { scope: "", domain: "uncategorized", p1IsCritical: false };

export const hash16 = (text: string): string => sha256Hex(text).slice(0, 16);

function entitiesOf({ entities = [], description = "" }: Draft): Entity[] {
  const named = entities.flatMap(({ type, name }) => (type && name ? [{ type, name }] : []));
  if (named.length > 0) return named;
  // Marked, because "the service is down" yields a service named "is".
  const [, name] = /service[:\s]+([a-z0-9-]+)/.exec(description) ?? [];
  return name ? [{ type: "service", name, attributes: { extracted: "true" } }] : [];
}

export function toSignal(
  draft: Draft,
  settings: MappingSettings,
  receivedAt: string,
): Outcome<OperationalSignal> {
  const { type, sourceName, externalId, description, url } = draft;
  const summary = draft.summary?.trim();
  if (!externalId)
    return refuse("source.external_id", `is required, but this ${sourceName} record has no id`);
  if (!summary) return refuse("summary", `is required, but this ${sourceName} record has no title`);
  const time = parseInstant(draft.observedAt ?? receivedAt);
  if (time === undefined)
    return refuse("observed_at", `must be an RFC 3339 time, not ${quote(draft.observedAt)}`);

  const words = draft.severityWords.filter((word) => word !== undefined);
  const word = words.find(readSeverity) ?? words[0];
  const isTop = settings.p1IsCritical && word?.trim().toLowerCase() === "p1";
  const firing = draft.timeIsIdentity && draft.observedAt ? String(time) : "";
  const identity = {
    source: { type: SOURCE_TYPES[type], name: sourceName, external_id: externalId, url },
    summary,
    observed_at: formatInstant(time),
  };
  const value: OperationalSignal = {
    id: `sig-${sha256Hex(JSON.stringify([settings.scope, sourceName, externalId, firing])).slice(0, 24)}`,
    type,
    status: draft.status ?? "new",
    severity: isTop ? "critical" : (readSeverity(word ?? "") ?? "medium"),
    domain: { name: settings.domain },
    ...identity,
    description,
    received_at: receivedAt,
    fingerprint: fingerprint(identity),
    entities: entitiesOf(draft),
    tags: normaliseTags(draft.labels ?? []),
    metadata: {
      ...draft.metadata,
      source_severity: word,
      source_status: draft.sourceStatus?.toLowerCase(),
      source_updated_at: draft.updatedAt,
    },
  };
  return { ok: true, value, warnings: [] };
}

function updatedAt({ metadata }: OperationalSignal): bigint | undefined {
  return parseInstant(String(metadata?.source_updated_at));
}

/** A repeat brings the source's latest words, and keeps what identifies the signal here. */
export function mergeRepeat(stored: OperationalSignal, repeat: OperationalSignal): OperationalSignal {
  const [before, after] = [updatedAt(stored), updatedAt(repeat)];
  if (before !== undefined && after !== undefined && after < before) return stored;
  const { id, observed_at, received_at, fingerprint, status, root_cause_id } = stored;
  return { ...repeat, id, observed_at, received_at, fingerprint, status, root_cause_id };
}
