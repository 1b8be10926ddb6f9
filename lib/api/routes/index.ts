import { z } from "zod";
import { openApiDocument } from "../openapi";
import type { Route } from "../route";
import { dashboardRoutes } from "./dashboard";
import { evidenceRoutes } from "./evidence";
import { governanceRoutes } from "./governance";
import { logRoutes } from "./log";
import { nodeRoutes } from "./node";
import { recordRoutes } from "./records";
import { shareRoutes } from "./shares";
import { signalRoutes } from "./signals";
import { traceRoutes } from "./traces";

export const routes: Route[] = [
  ...signalRoutes,
  ...traceRoutes,
  ...shareRoutes,
  ...recordRoutes,
  ...evidenceRoutes,
  ...logRoutes,
  ...governanceRoutes,
  ...dashboardRoutes,
  ...nodeRoutes,
  {
    method: "get",
    path: "/api/openapi.json",
    summary: "This document",
    access: "public",
    response: z.looseObject({}),
    handle: ({ publicUrl }) => openApiDocument(routes, publicUrl),
  },
];
