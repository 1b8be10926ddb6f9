import { OpenAPIHono, type RouteConfig } from "@hono/zod-openapi";
import { z } from "zod";
import { rolesWith } from "@/lib/access/permissions";
import { ErrorBody } from "./responses";
import type { Route } from "./route";

/** A route belongs to the first section whose pattern its path matches. */
const SECTIONS: [name: string, paths: RegExp][] = [
  ["Signals", /^\/api\/v1\/(signals|import|context-collections|schemas?)/],
  ["Streams", /^\/api\/v1\/(streams|units)/],
  ["Triage", /^\/api\/v1\/(inbox|root-causes|remediations|validations)/],
  ["Webhooks", /^\/api\/v1\/(webhooks|connections)/],
  ["Traces", /^(\/api)?\/v[12]\/(traces|spans)/],
  ["Share links", /^\/api\/v1\/share/],
  ["Records", /^\/(api\/(attest|stamp|proofs|v1\/records)|v1\/cer\/ai)/],
  ["Verification", /^\/(v1\/|\.well-known|api\/v1\/(trusted-nodes|evidence))/],
  ["Governance", /^\/api\/v1\/(audit-events|public-links|retention|legal-hold|erasures)/],
  ["Log", /^\/api\/v1\/log/],
  ["Project", /./],
];

/** Every route that takes a key accepts `reveal`, but only these act on it. */
const REVEALING = new Set([
  "get /api/v1/signals",
  "get /api/v1/context-collections/{id}",
  "get /api/v1/streams/{stream_id}/series",
  "get /api/v1/streams/{stream_id}/subjects",
  "get /api/v1/records/{hash}",
  "post /api/v1/records/{hash}/publication",
  "post /api/v1/traces/{id}/evidence",
  "post /v1/cer/ai/certify",
  "post /v1/cer/ai/create",
]);

const reveal = z
  .enum(["true", "false"])
  .optional()
  .describe("Leaves personal data unmasked for this request. For admins only, and kept in the audit trail.");

function whoMayCall(route: Route): string {
  if (route.access === "public") return "Needs no key.";
  if (route.access === "signed") return "Needs no key, but a signature made with the connection's secret.";
  const alsoAllowed = rolesWith(route.alsoNeeds ?? route.access);
  return `Roles: ${rolesWith(route.access)
    .filter((role) => alsoAllowed.includes(role))
    .join(", ")}.`;
}

function describe(route: Route): RouteConfig {
  const { method, path, summary, access, query, body, response } = route;
  const params = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => [name, z.string()]);
  const content = Object.entries(body ?? {}).map(([type, schema]) => [
    type,
    { schema: schema ?? { type: "string" } },
  ]);
  return {
    method,
    path,
    summary,
    tags: [SECTIONS.find(([, paths]) => paths.test(path))?.[0] ?? ""],
    description: whoMayCall(route),
    security: access === "public" || access === "signed" ? [] : [{ apiKey: [] }],
    request: {
      params: z.object(Object.fromEntries(params)),
      query: REVEALING.has(`${method} ${path}`) ? z.object({ ...query?.shape, reveal }) : query,
      body: body && { required: true, content: Object.fromEntries(content) },
    },
    responses: {
      200: { description: "Success.", content: { "application/json": { schema: response } } },
      default: { description: "A refusal.", content: { "application/json": { schema: ErrorBody } } },
    },
  };
}

export function openApiDocument(routes: Route[], publicUrl: string): object {
  const app = new OpenAPIHono();
  app.openAPIRegistry.registerComponent("securitySchemes", "apiKey", { type: "http", scheme: "bearer" });
  for (const route of routes) app.openAPIRegistry.registerPath(describe(route));
  return app.getOpenAPI31Document({
    openapi: "3.1.0",
    info: { title: "Attestary", version: "1" },
    tags: SECTIONS.map(([name]) => ({ name })),
    servers: [{ url: publicUrl }],
  });
}
