import { setTimeout as sleep } from "node:timers/promises";
import { logPendingEvents } from "@/lib/audit/log-pending-events";
import type { ServerContext } from "@/lib/core/context";
import { toAppError } from "@/lib/core/errors";
import { certifyQuietTraces } from "@/lib/evidence/auto-certify";
import { applyRetention } from "@/lib/governance/apply-retention";

/** Every replica runs every job, so a job keeps its state in the database and must be harmless to repeat. */
export interface Job {
  /** The rest between one run's end and the next one's start. */
  pauseMs: number;
  /** Should return soon after `stopping` is aborted. */
  run(context: ServerContext, stopping: AbortSignal): Promise<unknown>;
}

const JOBS: Job[] = [
  { pauseMs: 10_000, run: logPendingEvents },
  { pauseMs: 1000, run: certifyQuietTraces },
  { pauseMs: 120_000, run: applyRetention },
];

async function repeat(job: Job, context: ServerContext, signal: AbortSignal): Promise<void> {
  while (await sleep(job.pauseMs, true, { signal }).catch(() => false)) {
    // This logs a fault, but not an outage, which the next run outlasts.
    await job.run(context, signal).catch((error: unknown) => toAppError(error, context.log));
  }
}

/** Gives the function that stops them, and waits for any that is running. */
export function startJobs(context: ServerContext): () => Promise<void> {
  const stopping = new AbortController();
  const running = JOBS.map((job) => repeat(job, context, stopping.signal));
  return async () => {
    stopping.abort();
    await Promise.all(running);
  };
}
