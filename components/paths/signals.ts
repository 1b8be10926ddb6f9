import { route, search } from "./route";

type StreamPreset = Partial<Record<"stream" | "unit" | "classification", string>>;

export const signalPaths = {
  streams: (project: string) => route(`/projects/${project}/streams`),
  stream: (project: string, id: string) => route(`/projects/${project}/streams/${encodeURIComponent(id)}`),
  signals: (project: string) => route(`/projects/${project}/signals`),
  operationalSignals: (project: string) => route(`/projects/${project}/signals?kind=operational`),
  newSignal: (project: string, preset: StreamPreset = {}) =>
    route(`/projects/${project}/signals/new${search(preset)}`),
  importFile: (project: string, preset: StreamPreset = {}) =>
    route(`/projects/${project}/signals/import${search(preset)}`),
};
