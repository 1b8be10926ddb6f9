import { expect, test } from "vitest";
import { normaliseTags, readSeverity } from "../signal-spec/words";
import { detectSource, SOURCES } from "./detect-source";
import { DEFAULT_MAPPING, toSignal } from "./mapping";

function signalsOf(body) {
  const { drafts } = SOURCES[detectSource(body)].map(body).value;
  return drafts.map((draft) => toSignal(draft, DEFAULT_MAPPING, "2026-03-01T12:00:00Z").value);
}

const sarif = (results, rules = []) =>
  signalsOf({ version: "2.1.0", runs: [{ tool: { driver: { name: "Lint", rules } }, results }] });

test("P1 is high, though Sev1 is critical", () => {
  expect([" p1 ", "SEV1", "note", "loud"].map(readSeverity)).toEqual(["high", "critical", "low", undefined]);
});

test("labels become tags, in order and once each", () => {
  expect(normaliseTags(["A_b", "2fa", "a b", "--", "Área"])).toEqual(["a-b", "t-2fa", "rea"]);
});

test.each([
  ["9.0", "critical"],
  ["7", "high"],
  ["6.9", "medium"],
  ["0.1", "low"],
  ["0", "high"],
])("a SARIF score of %s on an error is %s", (score, severity) => {
  const rules = [{ id: "R", properties: { "security-severity": score } }];
  expect(sarif([{ ruleId: "R", level: "error", message: { text: "m" } }], rules)).toMatchObject([
    { severity },
  ]);
});

test("SARIF passes over what is no finding, and takes a result's own identity first", () => {
  const message = { text: "{{{0}}} is unused\nSee the rule.", arguments: ["x"] };
  const results = [
    { kind: "pass" },
    { baselineState: "absent" },
    { fingerprints: { b: "2", a: "1" }, kind: "review" },
  ];
  expect(sarif(results.map((result) => ({ message, ...result })))).toMatchObject([
    { summary: "{x} is unused", severity: "info", source: { name: "lint", external_id: "1" } },
  ]);
});

test.each([
  [0, "info"],
  [39, "low"],
  [40, "medium"],
  [89, "high"],
  [90, "critical"],
])("an ASFF score of %s is %s", (Normalized, severity) => {
  const finding = {
    SchemaVersion: "2018-10-08",
    Id: "f",
    Title: "Open port",
    Severity: { Normalized },
    Workflow: { Status: "SUPPRESSED" },
  };
  expect(signalsOf(finding)).toMatchObject([{ severity, status: "ignored" }]);
});

test("Grafana's legacy alerts are refused by name", () => {
  const body = { orgId: 1, evalMatches: [] };
  expect(SOURCES[detectSource(body)].map(body).problems).toMatchObject([{ field: "alerts" }]);
});
