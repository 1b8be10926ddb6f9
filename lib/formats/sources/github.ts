import { isObject } from "../json";
import { highestSeverity, readSeverity } from "../signal-spec/words";
import { listAt, textAt, valueAt } from "./fields";
import { mapped, type Mapper } from "./mapping";

/** The `issues` event. A comment's event carries its issue too, and is passed over. */
export const mapGitHub: Mapper = (body) => {
  const issue = valueAt(body, "issue");
  if (!isObject(issue) || valueAt(body, "comment") !== undefined) return mapped([]);
  const [repository, number] = [textAt(body, "repository", "full_name"), textAt(issue, "number")];
  const labels = listAt(issue, "labels").flatMap((label) => textAt(label, "name") ?? []);
  const words = labels.map((label) => label.replace(/^(priority|severity)[^a-z0-9]*/i, ""));
  const highest = highestSeverity(words.map(readSeverity));
  return mapped([
    {
      type: "support_ticket",
      sourceName: "github",
      externalId: repository && number && `${repository}#${number}`,
      summary: textAt(issue, "title"),
      description: textAt(issue, "body"),
      severityWords: words.filter((word) => highest && readSeverity(word) === highest),
      observedAt: textAt(issue, "created_at"),
      updatedAt: textAt(issue, "updated_at"),
      url: textAt(issue, "html_url"),
      labels,
      entities: [{ type: "repository", name: repository }],
      sourceStatus: textAt(issue, "state"),
    },
  ]);
};
