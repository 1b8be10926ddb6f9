import type { Route } from "next";
import type { SignalReference } from "@/lib/formats/evidence/signals";
import { route, search } from "./route";
import { signalPaths } from "./signals";

export const evidencePaths = {
  story: (project: string, traceId: string) =>
    route(`/projects/${project}/traces/${encodeURIComponent(traceId)}/story`),
  signal(project: string, reference: SignalReference): Route {
    if (reference.kind === "observation") {
      const { source, id } = reference;
      return route(`/projects/${project}/signals/observation${search({ source, id })}`);
    }
    const pathTo =
      reference.kind === "context" ? signalPaths.contextCollection : signalPaths.operationalSignal;
    return pathTo(project, reference.id);
  },
};
