// What the palette lists, and where each line leads.
import {
  ChartLine,
  CornerDownRight,
  FileBadge,
  ListOrdered,
  ListTree,
  Radio,
  Tag,
  Target,
  Ticket,
  type LucideIcon,
} from "lucide-react";
import type { Route } from "next";
import { paths } from "@/components/paths";
import { search } from "@/components/paths/route";
import type { SearchHit } from "@/lib/search/schemas";

export interface Entry {
  group: string;
  icon: LucideIcon;
  title: string;
  detail?: string;
  time?: string;
  /** Without one, it asks for a deeper search. */
  href?: Route;
}

const observations = (project: string, filter: Record<string, string | undefined>): Route =>
  `${paths.signals(project)}${search(filter)}` as Route;

const KINDS: Record<SearchHit["kind"], [string, LucideIcon, (project: string, hit: SearchHit) => Route]> = {
  record: ["Records", FileBadge, (project, { id }) => paths.record(project, id)],
  trace: ["Traces", ListTree, (project, { id }) => paths.trace(project, id)],
  stream: ["Streams", ChartLine, (project, { id }) => paths.stream(project, id)],
  subject: [
    "Subjects",
    Tag,
    (project, { id, title }) => observations(project, { stream: id, subject: title }),
  ],
  observation: [
    "Observations",
    Radio,
    (project, { id, time }) => observations(project, { stream: id, from: time, to: time }),
  ],
  ticket: ["Tickets and alerts", Ticket, (project, { id }) => paths.operationalSignal(project, id)],
  "root-cause": ["Root causes", Target, (project, { id }) => paths.rootCause(project, id)],
  context: ["Context", ListOrdered, (project, { id }) => paths.contextCollection(project, id)],
};

export function hitEntry(project: string, hit: SearchHit): Entry {
  const [group, icon, hrefOf] = KINDS[hit.kind];
  return { ...hit, group, icon, href: hrefOf(project, hit) };
}

export function pageEntries(project: string, typed: string, mayAdminister: boolean): Entry[] {
  const adminPages = {
    Webhooks: paths.connections(project),
    Settings: paths.settings(project),
    Members: paths.members(project),
    "API keys": paths.keys(project),
    "Public links": paths.publicLinks(project),
    "Retention and erasure": paths.erasure(project),
    "Audit trail": paths.auditTrail(project),
  };
  const pages = {
    Overview: paths.project(project),
    Observations: paths.signals(project),
    "Tickets and alerts": paths.operationalSignals(project),
    Streams: paths.streams(project),
    "Root causes": paths.rootCauses(project),
    Traces: paths.traces(project),
    Records: paths.records(project),
    "Verify a record": paths.verify,
    "API reference": paths.apiReference,
  };
  return Object.entries({ ...pages, ...(mayAdminister && adminPages) })
    .filter(([title]) => title.toLowerCase().includes(typed.toLowerCase()))
    .map(([title, href]) => ({ group: "Go to", icon: CornerDownRight, title, href }));
}
