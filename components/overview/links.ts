// From a figure to the rows behind it.
import type { Route } from "next";
import { paths } from "@/components/paths";
import { search } from "@/components/paths/route";

export type Span = Record<"from" | "to", string>;
export type RowsLink = (span?: Span, more?: Record<string, string>) => Route;

function rowsAt(list: Route, fixed: Record<string, string> = {}): RowsLink {
  return (span, more) => `${list}${search({ ...fixed, from: span?.from, to: span?.to, ...more })}` as Route;
}

export function rowsLinks(project: string) {
  const signals = paths.signals(project);
  return {
    observations: rowsAt(signals),
    tickets: rowsAt(signals, { kind: "operational" }),
    openCritical: rowsAt(signals, { kind: "operational", severity: "critical", open: "true" }),
    contextCollections: rowsAt(signals, { kind: "context" }),
    traces: rowsAt(paths.traces(project)),
    failedTraces: rowsAt(paths.traces(project), { error: "true" }),
    records: rowsAt(paths.records(project)),
    stream: (id: string) => rowsAt(paths.stream(project, id)),
  };
}
