import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { NONCE_HEADER } from "@/lib/core/page-context";

const COMMON = Object.entries({
  "x-content-type-options": "nosniff",
  "x-frame-options": "DENY",
  "x-robots-tag": "noindex",
});

const POLICY = "content-security-policy";
const NOTHING = "default-src 'none'; base-uri 'none'; frame-ancestors 'none'";

/** These carry a secret in their URL. */
const SECRET_PATH = /^\/(s|invite|api\/v1\/shared)\//;

export function setCommonHeaders(url: string, response: ServerResponse): void {
  for (const [name, value] of COMMON) response.setHeader(name, value);
  response.setHeader("referrer-policy", SECRET_PATH.test(url) ? "no-referrer" : "same-origin");
  response.setHeader(POLICY, NOTHING);
}

/** Next finds the nonce in the request's copy of the policy, and puts it on its scripts. */
export function allowPageContent(request: IncomingMessage, response: ServerResponse, dev: boolean): void {
  const nonce = randomUUID().replaceAll("-", "");
  const policy = [
    NOTHING,
    // React's development build uses eval to rebuild the server's stack traces.
    `script-src 'nonce-${nonce}' 'strict-dynamic'${dev ? " 'unsafe-eval'" : ""}`,
    // Bars and charts are placed by style attributes, which no nonce can cover.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "form-action 'self'",
  ].join("; ");
  request.headers[POLICY] = policy;
  request.headers[NONCE_HEADER] = nonce;
  response.setHeader(POLICY, policy);
}
