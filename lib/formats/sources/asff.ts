// The AWS Security Finding Format.
import { listAt, textAt, valueAt } from "./fields";
import { mapped, type Draft, type Mapper } from "./mapping";

const SCORE_FLOORS = Object.entries({ critical: 90, high: 70, medium: 40, low: 1, info: 0 });

function toDraft(finding: unknown): Draft {
  const score = Number(textAt(finding, "Severity", "Normalized"));
  const workflow = textAt(finding, "Workflow", "Status");
  const isArchived = textAt(finding, "RecordState") === "ARCHIVED";
  return {
    type: "security_finding",
    sourceName: "aws-security-hub",
    externalId: textAt(finding, "Id"),
    summary: textAt(finding, "Title"),
    description: textAt(finding, "Description"),
    severityWords: [
      textAt(finding, "Severity", "Label"),
      SCORE_FLOORS.find(([, floor]) => score >= floor)?.[0],
    ],
    observedAt: textAt(finding, "FirstObservedAt") ?? textAt(finding, "CreatedAt"),
    updatedAt: textAt(finding, "UpdatedAt"),
    entities: listAt(finding, "Resources").map((resource) => ({
      type: textAt(resource, "Type"),
      name: textAt(resource, "Id"),
    })),
    status: isArchived ? "archived" : workflow === "SUPPRESSED" ? "ignored" : "new",
    sourceStatus: workflow,
  };
}

/** Takes the answer of GetFindings, an EventBridge event, or one finding. */
export const mapAsff: Mapper = (body) => {
  const isBare = valueAt(body, "SchemaVersion") !== undefined;
  return mapped(
    (isBare ? [body] : [...listAt(body, "Findings"), ...listAt(body, "detail", "findings")]).map(toDraft),
  );
};
