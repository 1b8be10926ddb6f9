// `lib` is loaded twice, by the server and by Next's bundle. This is the one thing that they share.
import type { ServerContext } from "./context";

/** The path and query of the request, which Next does not tell a layout. Set by our own server. */
export const PAGE_URL_HEADER = "x-attestary-url";

export interface PageContext extends ServerContext {
  /** The OpenAPI document. Pages may not import the routes that it is made from. */
  describeApi(): object;
}

/** What the content security policy asks of this page's scripts. Set by our own server too. */
export const NONCE_HEADER = "x-attestary-nonce";

const SLOT = Symbol.for("attestary.pageContext");
const slots = globalThis as { [SLOT]?: PageContext };

export function providePageContext(context: PageContext): void {
  slots[SLOT] = context;
}

export function pageContext(): PageContext {
  const context = slots[SLOT];
  if (!context)
    throw new Error("Pages run only inside Attestary's own server: use `npm start` or `npm run dev`.");
  return context;
}
