import { isObject, type JsonObject } from "../json";
import { mapAlerts } from "./alerts";
import { mapAsff } from "./asff";
import { textAt } from "./fields";
import { mapGitHub } from "./github";
import type { Mapper } from "./mapping";
import { mapPagerDuty } from "./pagerduty";
import { mapSarif } from "./sarif";
import { mapZendesk } from "./zendesk";

interface SourceFormat {
  title: string;
  matches: (body: JsonObject) => boolean;
  map: Mapper;
}

export const SOURCES = {
  grafana: {
    title: "Grafana",
    matches: (body) => "orgId" in body && ("alerts" in body || "evalMatches" in body),
    map: mapAlerts,
  },
  alertmanager: { title: "Alertmanager", matches: (body) => Array.isArray(body.alerts), map: mapAlerts },
  pagerduty: {
    title: "PagerDuty",
    matches: (body) => textAt(body, "event", "event_type") !== undefined,
    map: mapPagerDuty,
  },
  zendesk: {
    title: "Zendesk",
    matches: (body) =>
      Array.isArray(body.tickets) || isObject(body.ticket) || /^zen:/.test(textAt(body, "type") ?? ""),
    map: mapZendesk,
  },
  github: { title: "GitHub", matches: (body) => isObject(body.issue), map: mapGitHub },
  sarif: { title: "SARIF", matches: (body) => "runs" in body && "version" in body, map: mapSarif },
  asff: {
    title: "AWS Security Hub",
    matches: (body) => "Findings" in body || "SchemaVersion" in body || body.source === "aws.securityhub",
    map: mapAsff,
  },
} satisfies Record<string, SourceFormat>;

export type SourceName = keyof typeof SOURCES;

export function detectSource(body: JsonObject): SourceName | undefined {
  return (Object.keys(SOURCES) as SourceName[]).find((name) => SOURCES[name].matches(body));
}
