// How each sender proves that it knows the secret. Every check is over the body's raw bytes.
import { createHash, createHmac, timingSafeEqual } from "node:crypto";
import { quote } from "@/lib/formats/problems";
import type { WebhookSource } from "./schemas";

export interface SignedRequest {
  headers: Headers;
  body: Uint8Array;
  /** The `access_token` of the query, for a sender that can set no header. */
  accessToken?: string;
}

/** Gives what is wrong, or undefined. */
type Check = (request: SignedRequest, secret: string) => string | undefined;

/** Hashed first, so that not even the length shows in the time taken. */
function isSame(given: string, expected: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(given), digest(expected));
}

function hmac(secret: string, prefix: string, body: Uint8Array): Buffer {
  return createHmac("sha256", secret).update(prefix).update(body).digest();
}

/** A header may list several signatures while a secret is being changed; any one may match. */
function compare(headers: Headers, name: string, expected: string): string | undefined {
  const given = headers.get(name);
  if (!given) return `The header ${name} is missing.`;
  return given.split(",").some((one) => isSame(one.trim(), expected))
    ? undefined
    : `${name} does not match this connection's secret.`;
}

/** Room for a sender's retries and for a clock that is a little off. */
const MOST_MINUTES_APART = 15;

/** A signed time, in Unix seconds or RFC 3339, keeps a recorded delivery from being sent again later. */
function checkAge(name: string, written: string): string | undefined {
  const time = /^\d+$/.test(written) ? Number(written) * 1000 : Date.parse(written);
  if (Math.abs(Date.now() - time) <= MOST_MINUTES_APART * 60_000) return undefined;
  return `${name} must be within ${MOST_MINUTES_APART} minutes of this server's clock, but is ${quote(written)}.`;
}

const checkAuthorization: Check = ({ headers, accessToken }, secret) => {
  const [, scheme, credentials = ""] =
    /^(Bearer|Basic) +(.+)$/i.exec(headers.get("authorization") ?? "") ?? [];
  const password = Buffer.from(credentials, "base64")
    .toString()
    .replace(/^[^:]*:/, "");
  const given = scheme?.toLowerCase() === "basic" ? password : credentials || accessToken;
  if (!given) return "Send the connection's secret in the header Authorization: Bearer SECRET.";
  return isSame(given, secret) ? undefined : "The credentials are not this connection's secret.";
};

const GRAFANA_SIGNATURE = "X-Grafana-Alerting-Signature";
const GRAFANA_TIME = "X-Grafana-Alerting-Timestamp";
const ZENDESK_TIME = "X-Zendesk-Webhook-Signature-Timestamp";

export const SIGNATURE_CHECKS: Record<WebhookSource, Check> = {
  alertmanager: checkAuthorization,
  grafana(request, secret) {
    const { headers, body } = request;
    if (!headers.has(GRAFANA_SIGNATURE)) return checkAuthorization(request, secret);
    const time = headers.get(GRAFANA_TIME);
    const expected = hmac(secret, time ? `${time}:` : "", body).toString("hex");
    return compare(headers, GRAFANA_SIGNATURE, expected) ?? (time ? checkAge(GRAFANA_TIME, time) : undefined);
  },
  pagerduty: ({ headers, body }, secret) =>
    compare(headers, "X-PagerDuty-Signature", `v1=${hmac(secret, "", body).toString("hex")}`),
  zendesk({ headers, body }, secret) {
    const time = headers.get(ZENDESK_TIME) ?? "";
    const expected = hmac(secret, time, body).toString("base64");
    return compare(headers, "X-Zendesk-Webhook-Signature", expected) ?? checkAge(ZENDESK_TIME, time);
  },
  github: ({ headers, body }, secret) =>
    compare(headers, "X-Hub-Signature-256", `sha256=${hmac(secret, "", body).toString("hex")}`),
};
