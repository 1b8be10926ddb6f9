import { sql } from "drizzle-orm";
import { sampleRows, toTally, type BucketCount, type Scope } from "./sampled-rows";
import type { ModelUsage, Overview, Percentiles } from "./schemas";

const MOST_MODELS = 6;

export async function readTraces(scope: Scope): Promise<Pick<Overview, "traces" | "latency">> {
  const { rows, oneIn } = await sampleRows(scope, "traces");
  const totals = await scope.context.db.execute<BucketCount & { ms: [number, number, number] | null }>(sql`
    select bucket, count(*), to_json(
      percentile_disc(array[0.5, 0.95, 0.99]) within group (order by (end_ns - start_ns)::float8 / 1e6)) as ms
    from (${rows}) as sampled group by rollup (bucket)`);
  const percentilesOf = (bucket: number | null): Percentiles => {
    const ms = totals.find((row) => row.bucket === bucket)?.ms;
    return ms ? { p50: ms[0], p95: ms[1], p99: ms[2] } : null;
  };
  const traces = toTally(totals, scope.frame, oneIn);
  return {
    traces,
    latency: { whole: percentilesOf(null), buckets: traces.buckets.map((_, index) => percentilesOf(index)) },
  };
}

export async function readModels(scope: Scope): Promise<Overview["models"]> {
  const { rows, oneIn } = await sampleRows(scope, "modelTraces");
  const totals = await scope.context.db.execute<Record<keyof ModelUsage, string>>(sql`
    select model, sum((usage -> 0)::bigint) as calls,
           sum((usage -> 1)::bigint) as "inputTokens", sum((usage -> 2)::bigint) as "outputTokens"
    from (${rows}) as sampled, jsonb_each(model_usage) as used (model, usage)
    group by model order by calls desc, model`);
  const items = totals.map(({ model, calls, inputTokens, outputTokens }) => ({
    model,
    calls: Number(calls) * oneIn,
    inputTokens: Number(inputTokens) * oneIn,
    outputTokens: Number(outputTokens) * oneIn,
  }));
  const sumOf = (figure: Exclude<keyof ModelUsage, "model">): number =>
    items.reduce((sum, item) => sum + item[figure], 0);
  return {
    items: items.slice(0, MOST_MODELS),
    total: {
      models: items.length,
      calls: sumOf("calls"),
      inputTokens: sumOf("inputTokens"),
      outputTokens: sumOf("outputTokens"),
    },
    oneIn,
  };
}
