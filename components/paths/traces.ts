import { route } from "./route";

export const tracePaths = {
  traces: (project: string) => route(`/projects/${project}/traces`),
  failedTraces: (project: string) => route(`/projects/${project}/traces?error=true`),
  trace: (project: string, id: string) => route(`/projects/${project}/traces/${id}`),
};
