import { sql } from "drizzle-orm";
import { unnestRows } from "@/db/client";
import type { ProjectContext } from "@/lib/core/context";
import { referenceKey, type SignalReference } from "@/lib/formats/evidence/signals";
import { readTraceParent, type TraceParent } from "@/lib/formats/traces/traceparent";

/** Gathers which trace each signal of one request was sent with. */
export class TraceLinks {
  private readonly waiting: (TraceParent & { reference: SignalReference })[] = [];
  private readonly ofRequest: TraceParent | undefined;

  constructor(header?: string | null) {
    this.ofRequest = readTraceParent(header);
  }

  /** A signal's own `traceparent` wins over the request's, which may belong to whatever sent the batch. */
  note(own: unknown[], reference: () => SignalReference): void {
    if (!this.ofRequest && !own.some(Boolean)) return;
    const parents = own.flatMap((value) => readTraceParent(value) ?? []);
    if (parents.length === 0 && this.ofRequest) parents.push(this.ofRequest);
    for (const parent of parents) this.waiting.push({ ...parent, reference: reference() });
  }

  /** For repeats too, so that a retry mends a failure between storing a signal and linking it. */
  async commit({ db, project }: ProjectContext): Promise<void> {
    if (this.waiting.length === 0) return;
    const given = unnestRows(this.waiting.splice(0), {
      trace_id: ["text", ({ traceId }) => traceId],
      signal_key: ["uuid", ({ reference }) => referenceKey(reference)],
      span_id: ["text", ({ spanId }) => spanId],
      reference_text: ["text", ({ reference }) => JSON.stringify(reference)],
    });
    await db.execute(sql`
      insert into signal_traces (project_id, ${given.columns})
      select ${project.id}::int, * from ${given.rows} order by trace_id, signal_key on conflict do nothing`);
  }
}
