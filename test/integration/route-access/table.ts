import { dashboardAccess } from "./dashboard";
import { evidenceAccess } from "./evidence";
import { governanceAccess } from "./governance";
import { recordAccess } from "./records";
import { signalAccess } from "./signals";
import { traceAccess } from "./traces";

/** Every route, after giving the project what each needs in order to succeed. */
export async function routeTable(project) {
  return {
    ...(await signalAccess(project)),
    ...(await traceAccess(project)),
    ...(await recordAccess(project)),
    ...dashboardAccess,
    ...(await evidenceAccess(project)),
    ...(await governanceAccess(project)),
    "get /api/openapi.json": {},
  };
}

export function requestFor(route: string, { ids = [], query = "" }, slug: string) {
  const [method, pattern] = route.split(" ");
  const remaining = [...ids];
  const path = `${pattern.replace(/\{\w+\}/g, () => remaining.shift())}?project=${slug}&${query}`;
  return { method: method.toUpperCase(), path };
}
