import type { Route } from "next";

/** Checked against the folders under app/, so a link to a page that is gone does not compile. */
function route<Href extends string>(href: Route<Href>): Route {
  return href as Route;
}

function search(params: Record<string, string | undefined>): "" | `?${string}` {
  const given = Object.entries(params).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return given.length > 0 ? `?${new URLSearchParams(given)}` : "";
}

type StreamPreset = Partial<Record<"stream" | "unit" | "classification", string>>;

export const paths = {
  home: route("/"),
  verify: route("/verify"),
  newProject: route("/new-project"),
  signIn: (next = "/") => route(`/sign-in${search({ next: next === "/" ? undefined : next })}`),
  project: (project: string) => route(`/projects/${project}`),
  settings: (project: string) => route(`/projects/${project}/settings`),
  streams: (project: string) => route(`/projects/${project}/streams`),
  stream: (project: string, id: string) => route(`/projects/${project}/streams/${encodeURIComponent(id)}`),
  signals: (project: string) => route(`/projects/${project}/signals`),
  operationalSignals: (project: string) => route(`/projects/${project}/signals?kind=operational`),
  newSignal: (project: string, preset: StreamPreset = {}) =>
    route(`/projects/${project}/signals/new${search(preset)}`),
  importFile: (project: string, preset: StreamPreset = {}) =>
    route(`/projects/${project}/signals/import${search(preset)}`),
  records: (project: string) => route(`/projects/${project}/records`),
  newRecord: (project: string) => route(`/projects/${project}/records/new`),
  record: (project: string, hash: string) =>
    route(`/projects/${project}/records/${hash.replace("sha256:", "")}`),
  traces: (project: string) => route(`/projects/${project}/traces`),
  failedTraces: (project: string) => route(`/projects/${project}/traces?error=true`),
  trace: (project: string, id: string) => route(`/projects/${project}/traces/${id}`),
};

/** Where to go after sign-in. Only a dashboard page is accepted, so a link cannot lead off this server. */
export function localPath(given: unknown): Route {
  const isDashboard = typeof given === "string" && /^\/(projects\/[a-z0-9]|new-project$)/.test(given);
  if (!isDashboard) return paths.home;
  const { pathname, search } = new URL(given, "http://localhost");
  return /^\/[a-z]/.test(pathname) ? ((pathname + search) as Route) : paths.home;
}
