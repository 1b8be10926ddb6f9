import type { Route } from "next";
import { evidencePaths } from "./evidence";
import { recordPaths } from "./records";
import { route, search } from "./route";
import { settingsPaths } from "./settings";
import { signalPaths } from "./signals";
import { tracePaths } from "./traces";

export const paths = {
  home: route("/"),
  apiReference: route("/api-reference"),
  newProject: route("/new-project"),
  signIn: (next = "/") => route(`/sign-in${search({ next: next === "/" ? undefined : next })}`),
  project: (project: string) => route(`/projects/${project}`),
  ...settingsPaths,
  ...signalPaths,
  ...tracePaths,
  ...recordPaths,
  ...evidencePaths,
};

/** Where to go after sign-in. Only a dashboard page is accepted, so a link cannot lead off this server. */
export function localPath(given: unknown): Route {
  const isDashboard =
    typeof given === "string" && /^\/(projects\/[a-z0-9]|new-project$|account$)/.test(given);
  if (!isDashboard) return paths.home;
  const { pathname, search } = new URL(given, "http://localhost");
  return /^\/[a-z]/.test(pathname) ? ((pathname + search) as Route) : paths.home;
}
