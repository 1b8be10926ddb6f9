import { route, search } from "./route";

type StreamPreset = Partial<Record<"stream" | "unit" | "classification", string>>;

export const signalPaths = {
  streams: (project: string) => route(`/projects/${project}/streams`),
  stream: (project: string, id: string) => route(`/projects/${project}/streams/${encodeURIComponent(id)}`),
  signals: (project: string) => route(`/projects/${project}/signals`),
  operationalSignals: (project: string, filter: Partial<Record<"source" | "domain" | "tag", string>> = {}) =>
    route(`/projects/${project}/signals${search({ kind: "operational", ...filter })}`),
  operationalSignal: (project: string, id: string) =>
    route(`/projects/${project}/signals/operational/${encodeURIComponent(id)}`),
  contextCollections: (project: string) => route(`/projects/${project}/signals?kind=context`),
  contextCollection: (project: string, id: string) => route(`/projects/${project}/signals/context/${id}`),
  newSignal: (project: string, preset: StreamPreset & { kind?: string } = {}) =>
    route(`/projects/${project}/signals/new${search(preset)}`),
  importFile: (project: string, preset: StreamPreset = {}) =>
    route(`/projects/${project}/signals/import${search(preset)}`),
  rootCauses: (project: string) => route(`/projects/${project}/root-causes`),
  rootCause: (project: string, id: string) =>
    route(`/projects/${project}/root-causes/${encodeURIComponent(id)}`),
  connections: (project: string) => route(`/projects/${project}/connections`),
  connection: (project: string, id: string) => route(`/projects/${project}/connections/${id}`),
};
