import { route } from "./route";

export const recordPaths = {
  verify: route("/verify"),
  records: (project: string) => route(`/projects/${project}/records`),
  log: (project: string) => route(`/projects/${project}/records/log`),
  newRecord: (project: string) => route(`/projects/${project}/records/new`),
  record: (project: string, hash: string) =>
    route(`/projects/${project}/records/${hash.replace("sha256:", "")}`),
};
