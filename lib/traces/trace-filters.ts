import { and, eq, gt, or, sql, type SQL, type SQLWrapper } from "drizzle-orm";
import { spanOrigins, spans, traces } from "@/db/schema";
import { parseDecimal } from "@/lib/formats/text";
import { AnyTraceId } from "@/lib/formats/traces/ids";
import type { AnyValue } from "@/lib/formats/traces/otlp-span";
import { packValue } from "@/lib/formats/traces/packed-span";
import type { TraceFilters } from "./schemas";

/** Not LIKE, in which the user's `%` and `_` would be patterns. */
const contains = (column: SQLWrapper, text: string): SQL => sql`strpos(lower(${column}), lower(${text})) > 0`;

const anyNameContains = (nameSet: SQLWrapper, text: string): SQL =>
  sql`exists (select from jsonb_object_keys(${nameSet}) as given (name) where ${contains(sql`given.name`, text)})`;

function anySpan(projectId: number, condition: SQL | undefined): SQL {
  const inThisTrace = and(
    eq(spans.projectId, projectId),
    eq(spans.projectId, traces.projectId),
    eq(spans.traceId, traces.traceId),
  );
  return sql`exists (select from ${spans} where ${and(inThisTrace, condition)})`;
}

/** As a span's own attribute and as any other. Quotes inside stored values are escaped, so these match exactly. */
function attributeSpellings(filter: string): string[] {
  const [, given = "", typed] = /^([^=]*)(?:=([^]*))?$/.exec(filter) ?? [];
  const [key, text] = [given.trim(), typed?.trim()];
  if (text === undefined) return [`[${JSON.stringify(key)},`, `{"key":${JSON.stringify(key)},`];
  const values: AnyValue[] = [{ stringValue: text }];
  if (parseDecimal(text) !== undefined) values.push({ intValue: text }, { doubleValue: Number(text) });
  if (text === "true" || text === "false") values.push({ boolValue: text === "true" });
  return values
    .flatMap((value) => [[key, packValue(value)], { key, value }])
    .map((pair) => JSON.stringify(pair));
}

function hasAttribute(projectId: number, filter: string): SQL {
  const within = (column: SQLWrapper): SQL | undefined =>
    or(...attributeSpellings(filter).map((spelling) => sql`strpos(${column}, ${spelling}) > 0`));
  const origins = sql`select ${spanOrigins.originKey} from ${spanOrigins}
    where ${and(eq(spanOrigins.projectId, projectId), within(spanOrigins.originText))}`;
  return anySpan(projectId, or(within(spans.spanText), sql`${spans.originKey} in (${origins})`));
}

/** Only `text` and `attribute` look at spans, and those inside the database. */
export function matching(projectId: number, filters: TraceFilters): SQL | undefined {
  const when = <Value>(
    value: Value | undefined,
    condition: (value: Value) => SQL | undefined,
  ): SQL | undefined => (value === undefined ? undefined : condition(value));
  const durationMs = sql`coalesce(${traces.endNs} - ${traces.startNs}, 0)::float8 / 1e6`;
  const LAST_NS = 2n ** 63n - 1n;
  const bound = (ns: bigint): SQL => sql`${ns < 0n ? -1n : ns > LAST_NS ? LAST_NS : ns}::bigint`;
  return and(
    eq(traces.projectId, projectId),
    when(filters.name, (name) => eq(traces.name, name)),
    when(filters.service, (service) => sql`jsonb_exists(${traces.services}, ${service})`),
    when(filters.method, (method) => eq(traces.method, method.toUpperCase())),
    when(filters.path, (path) => contains(traces.path, path)),
    when(filters.status, (status) => sql`${traces.statusCode} / 100 = ${Number(status[0])}`),
    when(filters.error, (error) => (error === "true" ? gt : eq)(traces.errorCount, 0)),
    when(filters.minDurationMs, (least) => sql`${durationMs} >= ${least}`),
    when(filters.maxDurationMs, (most) => sql`${durationMs} <= ${most}`),
    when(filters.model, (model) =>
      /^".*"$/s.test(model)
        ? sql`jsonb_exists(${traces.modelUsage}, ${model.slice(1, -1)})`
        : anyNameContains(traces.models, model),
    ),
    when(filters.from, (from) => sql`${traces.listedNs} >= ${bound(from * 1000n)}`),
    when(filters.to, (to) => sql`${traces.listedNs} <= ${bound(to * 1000n + 999n)}`),
    when(filters.attribute, (attribute) => hasAttribute(projectId, attribute)),
    when(filters.text, (text) =>
      or(
        eq(traces.traceId, AnyTraceId.safeParse(text).data ?? ""),
        contains(traces.name, text),
        contains(traces.path, text),
        anyNameContains(traces.services, text),
        anySpan(projectId, contains(spans.name, text)),
      ),
    ),
  );
}
