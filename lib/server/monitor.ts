// What an operator sees of the server: a log line and a measurement for each request.
import { createHash, randomUUID, timingSafeEqual } from "node:crypto";
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import type { Logger } from "pino";
import { collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { isHealthy, type Database } from "@/db/client";
import type { Load } from "@/lib/api/admission";
import { isApiPath, routeOf } from "@/lib/api/app";
import { REQUEST_ID_HEADER } from "@/lib/core/request-log";

interface Monitored {
  db: Database;
  load: Load;
  logger: Logger;
  /** Without one there is no `/metrics`. */
  metricsKey: string | undefined;
}

/** Never the path itself, which may hold a token or a user's text. */
function routeName({ url = "/" }: IncomingMessage, response: ServerResponse): string {
  if (isApiPath(url)) return routeOf(response) ?? "other";
  return url.startsWith("/_next/") ? "asset" : "page";
}

function createMetrics({ db, load }: Monitored): { registry: Registry; requests: Histogram } {
  const registry = new Registry();
  const registers = [registry];
  const gauge = (name: string, help: string, read: () => number | Promise<number>): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      async collect() {
        this.set(await read());
      },
    });
  collectDefaultMetrics({ register: registry });
  gauge("attestary_database_up", "Whether the database answers.", async () => Number(await isHealthy(db)));
  gauge("attestary_waiting_writes", "API writes in progress.", () => load.writes);
  gauge("attestary_waiting_bytes", "Bytes of request bodies held in memory.", () => load.bytes);
  const requests = new Histogram({
    name: "attestary_request_seconds",
    help: "From a request's headers to the end of its answer.",
    labelNames: ["method", "route", "status"],
    registers,
  });
  return { registry, requests };
}

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

async function serveMetrics(
  registry: Registry,
  key: string,
  { headers }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (!timingSafeEqual(digest(headers.authorization ?? ""), digest(`Bearer ${key}`))) {
    response
      .writeHead(401, { "www-authenticate": "Bearer" })
      .end("Send ATTESTARY_METRICS_KEY as a bearer token.\n");
    return;
  }
  const text = await registry.metrics();
  response.writeHead(200, { "content-type": registry.contentType, "cache-control": "no-store" }).end(text);
}

export function monitor(listener: RequestListener, monitored: Monitored): RequestListener {
  const { logger, metricsKey } = monitored;
  const metrics = metricsKey === undefined ? undefined : createMetrics(monitored);
  const isWatched = metrics !== undefined || logger.isLevelEnabled("info");
  return (request, response) => {
    if (metrics && metricsKey && request.url === "/metrics") {
      return void serveMetrics(metrics.registry, metricsKey, request, response).catch(() =>
        response.destroy(),
      );
    }
    const requestId = randomUUID();
    request.headers[REQUEST_ID_HEADER] = requestId;
    response.setHeader(REQUEST_ID_HEADER, requestId);
    if (isWatched) {
      const start = performance.now();
      response.once("close", () => {
        const ms = performance.now() - start;
        // 499 is the usual mark for a client that left before its answer.
        const status = response.writableFinished ? response.statusCode : 499;
        const labels = { method: request.method ?? "", route: routeName(request, response), status };
        metrics?.requests.observe(labels, ms / 1000);
        logger.info({ requestId, ...labels, ms: Math.round(ms) }, "Request");
      });
    }
    listener(request, response);
  };
}
