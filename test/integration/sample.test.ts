import { expect, test } from "vitest";
import { accessAsOperator } from "@/lib/access/project-access";
import { getStory } from "@/lib/evidence/get-story";
import { erase } from "@/lib/governance/erase";
import { getOverview } from "@/lib/overview/get-overview";
import { examineStoredRecord } from "@/lib/records/get-record";
import { listRecords } from "@/lib/records/list-records";
import { loadSampleForAdmins } from "@/lib/sample/load-sample";
import { viewTrace } from "@/lib/traces/get-trace";
import { readSpan } from "@/lib/traces/trace-view";
import { startApi } from "../support/server";

const { context: server } = await startApi();

test("the story goes into one project of its own, holds together, and is not doubled by loading it again", async () => {
  const namesake = { ...server, ...(await accessAsOperator(server, "sample-data")) };
  const [first, second] = await Promise.all([loadSampleForAdmins(server), loadSampleForAdmins(server)]);
  expect([first.slug, second.slug]).toEqual(["sample-data-2", "sample-data-2"]);
  expect((await getOverview(namesake)).arrived.signal).toBe(false);

  const context = { ...server, ...(await accessAsOperator(server, first.slug)) };
  expect(context.project.isSample).toBe(true);
  expect(await getOverview(context, { last: "7d" })).toMatchObject({
    streams: { active: 3 },
    observations: { total: 1731 },
    tickets: { total: 9 },
    traces: { total: 25 },
    failedTraces: { total: 3 },
    records: { total: 26 },
  });

  for (const { certificateHash, traceId } of (await listRecords(context, {})).items) {
    const { verification, record } = await examineStoredRecord(context, certificateHash);
    expect(verification.verdict).toBe("verified");
    if (!traceId) continue;
    const { spanId, output } = record.hashed.snapshot;
    expect(
      (await readSpan(await viewTrace(context, traceId), spanId)).attributes["gen_ai.output.messages"],
    ).toContain(output);
  }

  const [{ traceId, certificateHash }] = (await listRecords(context, { q: "so I won't guess" })).items.slice(
    -1,
  );
  const { moments } = await getStory(context, traceId);
  expect(moments.slice(-2)).toMatchObject([
    { kind: "signal", isSealed: false, signal: { type: "support_ticket" } },
    { kind: "review", review: { decision: "approve", fault: null } },
  ]);

  await erase(context, { kind: "record", id: certificateHash, reason: "Trying it out" });
  await loadSampleForAdmins(server);
  expect((await getOverview(context, { last: "7d" })).records.total).toBe(25);
});
