import { route, search } from "./route";

export const tracePaths = {
  traces: (project: string, filters: Record<string, string> = {}) =>
    route(`/projects/${project}/traces${search(filters)}`),
  importTraces: (project: string) => route(`/projects/${project}/traces/import`),
  trace: (project: string, id: string, span?: string) =>
    route(`/projects/${project}/traces/${encodeURIComponent(id)}${search({ span })}`),
  compareTraces: (project: string, id: string, other?: string) =>
    route(`/projects/${project}/traces/${id}/compare${search({ with: other })}`),
  previewShare: (project: string, id: string, redact: boolean) =>
    route(`/projects/${project}/traces/${id}/preview${search({ redact: String(redact) })}`),
};
