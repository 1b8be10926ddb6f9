import { createServer, type RequestListener } from "node:http";
import { issueSetupLink } from "@/lib/access/setup";
import { startLiveSocket } from "@/lib/api/live-socket";
import type { ServerContext } from "@/lib/core/context";
import { unavailable } from "@/lib/core/errors";
import { loadSampleForAdmins } from "@/lib/sample/load-sample";
import { createContexts } from "./context";
import { createDispatcher, refuse } from "./dispatch";
import type { Installation } from "./installation";
import { startJobs } from "./jobs";
import { drain, listen } from "./listen";
import { monitor } from "./monitor";
import { joinReplicas } from "./replicas";
import type { Settings } from "./settings";
import { openStore } from "./store";
import { Incoming, routeUpgrades } from "./upgrades";

export interface StartOptions extends Installation {
  demo: boolean;
  traceSelf?: boolean | undefined;
  /** Leaves Next out, for tests that need only the API. */
  apiOnly?: boolean;
}

export interface RunningServer {
  url: string;
  /** Present until the server has an admin. */
  setupLink: string | undefined;
  /** What the operator should mend, each as one sentence. */
  warnings: string[];
  context: ServerContext;
  stop(): Promise<void>;
}

const noPages: RequestListener = (_request, response) => response.writeHead(404).end();

export async function startServer(settings: Settings, options: StartOptions): Promise<RunningServer> {
  // Undone in reverse, whether the server is stopped or fails half-way through starting.
  const cleanups: (() => Promise<void>)[] = [];
  const stop = async (): Promise<void> => {
    for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
  };

  let listener: RequestListener = (_request, response) =>
    refuse(response, unavailable("Attestary is starting."));
  // A large import may take longer to upload than Node's default allows.
  const server = createServer({ requestTimeout: 3_600_000, IncomingMessage: Incoming }, (request, response) =>
    listener(request, response),
  );
  // Longer than clients and proxies keep an idle connection, so that none is closed as a request sets out on it.
  server.keepAliveTimeout = 75_000;
  // The port comes first, so that a clash is reported before anything else is started.
  const { url, port } = await listen(server, settings);
  try {
    const store = await openStore(settings, options.root);
    cleanups.push(store.release);
    const publicUrl = settings.publicUrl ?? url;
    const contexts = await createContexts(settings, {
      databaseUrl: store.url,
      publicUrl,
      root: options.root,
    });
    cleanups.push(contexts.close);
    const { warnings, leave } = await joinReplicas(store.url, {
      node: contexts.api.node,
      sessionSecret: contexts.sessionSecret,
      publicUrl: settings.publicUrl,
      root: options.root,
    });
    cleanups.push(leave);
    const selfTrace =
      options.traceSelf && (await (await import("./self-trace")).startSelfTrace(contexts.api));
    if (selfTrace) cleanups.push(selfTrace.stop);
    cleanups.push(() => drain(server));

    const pages = options.apiOnly
      ? noPages
      : await (await import("./pages")).startPages(contexts.pages, { ...options, server, port });
    if (options.demo) await loadSampleForAdmins(contexts.api);
    const setupLink = await issueSetupLink(contexts.api);

    const live = await startLiveSocket(contexts.api);
    cleanups.push(async () => live.close(), startJobs(contexts.api));
    routeUpgrades(server, live, { dev: options.dev, trustProxy: settings.trustProxy });
    const { trustProxy, metricsKey } = settings;
    const load = { writes: 0, bytes: 0 };
    const dispatcher = createDispatcher(contexts.api, { pages, trustProxy, dev: options.dev, load });
    listener = monitor(dispatcher, { db: contexts.pages.db, logger: contexts.logger, load, metricsKey });
    if (selfTrace) listener = selfTrace.around(listener);
    return { url, setupLink, warnings, context: contexts.api, stop };
  } catch (error) {
    server.close();
    await stop();
    throw error;
  }
}
