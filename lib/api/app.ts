import type { ServerResponse } from "node:http";
import type { HttpBindings } from "@hono/node-server";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import { Hono, type Context } from "hono";
import { authorise } from "@/lib/access/permissions";
import { CLIENT_ADDRESS_HEADER } from "@/lib/access/throttle";
import type { ServerContext } from "@/lib/core/context";
import { AppError, isAppError, toAppError } from "@/lib/core/errors";
import { requireDatabase } from "@/lib/core/health";
import { logOfRequest, REQUEST_ID_HEADER } from "@/lib/core/request-log";
import { quote } from "@/lib/formats/problems";
import { revealOnce } from "@/lib/governance/personal-data";
import { Admission, type Load } from "./admission";
import { authenticate } from "./authenticate";
import { ApiRequest } from "./request";
import { errorResponse } from "./responses";
import type { Route } from "./route";
import { routes } from "./routes";

type Env = { Bindings: HttpBindings };

export function isApiPath(url: string): boolean {
  return /^\/(api\/|v1\/|\.well-known\/|healthz(\?|$))/.test(url);
}

const answeredBy = new WeakMap<ServerResponse, string>();

/** The pattern of the route that a request went to. */
export function routeOf(response: ServerResponse): string | undefined {
  return answeredBy.get(response);
}

export function createApi(server: ServerContext, load: Load): Hono<Env> {
  async function run(route: Route, request: ApiRequest, admission: Admission): Promise<object> {
    const bounded = async (write: () => object | Promise<object>): Promise<object> => {
      admission.admitWrite();
      return write();
    };
    const countAnonymous = (): Promise<void> =>
      server.throttles.anonymous.count(request.headers.get(CLIENT_ADDRESS_HEADER) ?? "");
    if (route.access === "public") {
      await countAnonymous();
      return route.handle(server, request);
    }
    if (route.access === "signed") {
      return bounded(() => route.handle(server, request)).catch(async (error: unknown) => {
        if (isAppError(error) && ["UNAUTHORIZED", "NOT_FOUND"].includes(error.code)) await countAnonymous();
        throw error;
      });
    }
    const access = await authenticate(server, request, route.method).catch(async (error: unknown) => {
      if (isAppError(error) && error.code === "UNAUTHORIZED") await countAnonymous();
      throw error;
    });
    authorise(access, route.access);
    if (route.alsoNeeds) authorise(access, route.alsoNeeds);
    const asked = { ...server, ...access };
    const context = request.reveals
      ? await revealOnce(asked, `${route.method.toUpperCase()} ${request.path}`)
      : asked;
    const handle = (): object | Promise<object> => route.handle(context, request);
    return route.method === "get" ? handle() : bounded(handle);
  }

  async function answer(route: Route, { env, req }: Context<Env>): Promise<Response> {
    const parts = {
      incoming: env.incoming,
      headers: req.raw.headers,
      params: req.param(),
      query: req.query(),
    };
    const admission = new Admission(load, server.limits);
    const request = new ApiRequest(parts, server.limits, admission);
    answeredBy.set(env.outgoing, route.path);
    try {
      const result = await run(route, request, admission);
      if (result instanceof Response) return result;
      // Making a `Response` and reading its stream back would cost more than many a route does.
      const body = JSON.stringify(result);
      env.outgoing
        .writeHead(200, { "content-type": "application/json", "content-length": Buffer.byteLength(body) })
        .end(body);
      return RESPONSE_ALREADY_SENT;
    } catch (thrown) {
      const error = toAppError(thrown, logOfRequest(server.log, env.incoming.headers[REQUEST_ID_HEADER]));
      return errorResponse(error, route.formatError?.(error, request));
    } finally {
      admission.close();
    }
  }

  const app = new Hono<Env>();
  // Not a route like the others: a monitor must never be throttled.
  app.get("/healthz", () =>
    requireDatabase(server).then(() => Response.json({ status: "ok" }), errorResponse),
  );
  for (const route of routes) {
    app.on(route.method, route.path.replace(/\{(\w+)\}/g, ":$1"), (context) => answer(route, context));
  }
  app.notFound(({ req }) =>
    errorResponse(
      new AppError("NOT_FOUND", `There is no route ${req.method} ${quote(req.path)}; see /api/openapi.json.`),
    ),
  );
  return app;
}
