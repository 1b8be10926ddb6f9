import assert from "node:assert/strict";
import { startAttestary } from "../support/attestary";
import type { Case } from "../support/case";
import { alternate, inFlight, perSecond } from "../support/measure";
import { BATCH_SPANS, exportRequest, sendSpans, spanBatches } from "../support/spans";

const CONNECTIONS = 2;
const TABLES = ["spans", "span_origins", "traces"];

export const otlp: Case = async (bench) => {
  const batches = spanBatches(bench.scaled(400));
  const bodies = batches.map(exportRequest);
  const count = batches.length * BATCH_SPANS;
  const server = await startAttestary(bench);
  const { sql } = server;
  const bytes: number[] = [];

  async function ours(): Promise<number> {
    const project = await server.newProject();
    await sql`checkpoint`;
    const rate = await perSecond(count, () =>
      inFlight(CONNECTIONS, bodies, (body) => sendSpans(project, body)),
    );
    const [stored] = await sql`select (select count(*)::int from spans), sum(span_count)::int from traces`;
    assert.deepEqual({ ...stored }, { count, sum: count });
    bytes.push((await server.bytesOnDisk(TABLES)) / count);
    await sql`truncate ${sql(TABLES)} cascade`;
    return rate;
  }

  async function floor(): Promise<number> {
    await sql`
      create table bare (trace_id text, span_id text, parent_span_id text, name text, start_ns bigint, end_ns bigint,
                         attributes text, primary key (trace_id, span_id))`;
    await sql`checkpoint`;
    const rate = await perSecond(count, () =>
      inFlight(
        CONNECTIONS,
        batches,
        (spans) => sql`
          insert into bare select * from unnest(
            ${spans.map((span) => span.traceId)}::text[], ${spans.map((span) => span.spanId)}::text[],
            ${spans.map((span) => span.parentSpanId ?? null)}::text[], ${spans.map((span) => span.name)}::text[],
            ${spans.map((span) => span.startTimeUnixNano)}::bigint[], ${spans.map((span) => span.endTimeUnixNano)}::bigint[],
            ${spans.map((span) => JSON.stringify(span.attributes))}::text[])
          on conflict do nothing`,
      ),
    );
    assert.equal((await sql`select count(*)::int from bare`)[0]?.count, count);
    await sql`drop table bare`;
    return rate;
  }

  const rates = await alternate(bench, { ours, floor });
  return [
    {
      work: `OTLP protobuf, ${count.toLocaleString("en")} spans with 10 attributes in batches of ${BATCH_SPANS}`,
      unit: "spans/s",
      ours: rates.ours,
      beside: { name: "bare `unnest` insert", samples: rates.floor },
      target: { atLeast: 0.5 },
    },
    { work: "On disk for each span, with its indexes and its trace's summary", unit: "bytes", ours: bytes },
  ];
};
