import { describe, expect, test } from "vitest";
import { ticket } from "@/test/support/builders";
import { expectations, hasSharedData, sharedText } from "@/test/support/shared-data";
import { contentKey, fingerprint, readOperationalSignal } from "./signal";

const NOW = "2026-03-02T00:00:00.000Z";

test("the fingerprint keeps the offset and cuts the fraction; the content key ignores the zone", () => {
  const signal = { source: { name: "grafana" }, summary: "Température élevée" };
  const local = { ...signal, observed_at: "2021-10-12T09:51:03.957076+02:00" };
  expect(fingerprint(local)).toBe("sha256:37f315037c2aa91d");
  expect(contentKey(local)).toBe("sha256:61abecd082f75f95");
});

test("what a producer may leave out is filled in, with a warning each", () => {
  const given = ticket({ id: null, status: null, received_at: null, queue: "billing" });
  const { value, warnings } = readOperationalSignal(given, NOW);
  expect(value).toMatchObject({ status: "new", received_at: NOW, metadata: { queue: "billing" } });
  expect(value.id).toBe(readOperationalSignal(given, "2027-01-01T00:00:00Z").value.id);
  expect(warnings.map(({ field }) => field)).toEqual(["id", "status", "received_at", "queue"]);
});

test("a time with a space or a bare offset is respelled, but one with no zone is not guessed at", () => {
  const read = (observed_at) => readOperationalSignal(ticket({ observed_at }), NOW);
  expect(read("2026-03-01 13:00:00+0100")).toMatchObject({
    value: { observed_at: "2026-03-01T13:00:00+01:00" },
    warnings: [{ field: "observed_at" }],
  });
  expect(read("2026-03-01 13:00:00").problems[0].reason).toContain("needs a zone");
});

test("every fault is named", () => {
  const { problems } = readOperationalSignal(
    ticket({ severity: "P1", tags: ["ok", "Not_Ok"], domain: {} }),
    NOW,
  );
  expect(problems.map(({ field }) => field)).toEqual(["severity", "domain.name", "tags.1"]);
});

describe.runIf(hasSharedData)("the format's own examples", () => {
  const examples = expectations("signals", "signal_spec").filter(([file]) => file.includes("/signal_"));
  test.each(examples)("%s", (file, { id, type, severity, computed_fingerprint }) => {
    const { value } = readOperationalSignal(JSON.parse(sharedText(`signals/${file}`)), NOW);
    expect(value).toMatchObject({ id, type, severity });
    expect(fingerprint(value)).toBe(computed_fingerprint);
  });
});
