// SARIF 2.1.0: one signal for each result of each run.
import { quote, refuse } from "../problems";
import { entriesAt, listAt, textAt, textsAt, valueAt } from "./fields";
import { hash16, mapped, type Draft, type Mapper } from "./mapping";

function findRule(result: unknown, run: unknown): unknown {
  const rules = listAt(run, "tool", "driver", "rules");
  const id = textAt(result, "ruleId") ?? textAt(result, "rule", "id");
  return rules[Number(textAt(result, "ruleIndex"))] ?? rules.find((rule) => textAt(rule, "id") === id);
}

function messageOf(result: unknown, rule: unknown): string {
  const template =
    textAt(result, "message", "text") ??
    textAt(rule, "messageStrings", textAt(result, "message", "id") ?? "", "text") ??
    "";
  if (valueAt(result, "message", "arguments") === undefined) return template;
  return template.replace(/\{\{|\}\}|\{(\d+)\}/g, (match, position?: string) =>
    position === undefined ? match.charAt(0) : (textAt(result, "message", "arguments", position) ?? match),
  );
}

function severityWord(result: unknown, rule: unknown): string {
  const score = Number(textAt(rule, "properties", "security-severity"));
  if (score > 0) return score >= 9 ? "critical" : score >= 7 ? "high" : score >= 4 ? "medium" : "low";
  const isFailure = (textAt(result, "kind") ?? "fail") === "fail";
  return (
    textAt(result, "level") ??
    (isFailure ? (textAt(rule, "defaultConfiguration", "level") ?? "warning") : "none")
  );
}

/** The prose calls the key `status`; one published schema calls it `state`. */
function isSuppressed(result: unknown): boolean {
  return listAt(result, "suppressions").some(
    (suppression) =>
      (textAt(suppression, "status") ?? textAt(suppression, "state") ?? "accepted") === "accepted",
  );
}

function toDraft(result: unknown, run: unknown): Draft {
  const rule = findRule(result, run);
  const ruleId = textAt(result, "ruleId") ?? textAt(result, "rule", "id") ?? textAt(rule, "id");
  const message = messageOf(result, rule);
  const location = valueAt(result, "locations", 0, "physicalLocation");
  const uri = textAt(location, "artifactLocation", "uri");
  const [line, column] = ["startLine", "startColumn"].map((key) => textAt(location, "region", key));
  return {
    type: "security_finding",
    sourceName: textAt(run, "tool", "driver", "name")?.toLowerCase() ?? "sarif",
    externalId:
      textAt(result, "correlationGuid") ??
      textAt(entriesAt(result, "fingerprints"), 0, 1) ??
      hash16([ruleId, uri, line, column, message].join("|")),
    summary: [ruleId, message.split(/\r?\n/, 1)[0]].filter(Boolean).join(": "),
    description: message,
    severityWords: [severityWord(result, rule)],
    observedAt:
      textAt(result, "provenance", "firstDetectionTimeUtc") ?? textAt(run, "invocations", 0, "startTimeUtc"),
    entities: [{ type: "file", name: uri }],
    labels: textsAt(rule, "properties", "tags"),
    status: isSuppressed(result) ? "ignored" : "new",
    sourceStatus: textAt(result, "baselineState"),
    metadata: { rule_id: ruleId, line: line && Number(line), column: column && Number(column) },
  };
}

function isFinding(result: unknown): boolean {
  return (
    !["pass", "notApplicable"].includes(textAt(result, "kind") ?? "") &&
    textAt(result, "baselineState") !== "absent"
  );
}

export const mapSarif: Mapper = (log) => {
  const version = textAt(log, "version");
  if (!version?.startsWith("2.1")) return refuse("version", `must be 2.1.0 for SARIF, not ${quote(version)}`);
  return mapped(
    listAt(log, "runs").flatMap((run) =>
      listAt(run, "results")
        .filter(isFinding)
        .map((result) => toDraft(result, run)),
    ),
  );
};
