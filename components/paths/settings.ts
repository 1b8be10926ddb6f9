import { route, search } from "./route";

export const settingsPaths = {
  account: route("/account"),
  invitation: (token: string) => route(`/invite/${token}`),
  settings: (project: string) => route(`/projects/${project}/settings`),
  members: (project: string) => route(`/projects/${project}/settings/members`),
  keys: (project: string) => route(`/projects/${project}/settings/keys`),
  publicLinks: (project: string) => route(`/projects/${project}/settings/links`),
  erasure: (project: string, target: { kind?: string; id?: string } = {}) =>
    route(`/projects/${project}/settings/data${search(target)}`),
  auditTrail: (project: string, filter: { action?: string; q?: string } = {}) =>
    route(`/projects/${project}/settings/audit${search(filter)}`),
};
