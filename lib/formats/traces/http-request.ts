// The HTTP request that a span describes, under the current and older OpenTelemetry names, Zipkin's and Ereo's.
import { toStorable } from "../text";
import { firstCount, firstText, type PlainAttributes } from "./attributes";

export interface HttpRequest {
  method: string | undefined;
  /** Without its query string. */
  path: string | undefined;
  statusCode: number | undefined;
}

const METHOD = ["http.request.method", "http.method"];
const PATH = ["url.path", "http.pathname", "http.path", "http.target", "http.route", "url.full", "http.url"];
const STATUS_CODE = ["http.response.status_code", "http.status_code"];

export function readHttpRequest(
  attributes: PlainAttributes,
  fallback?: HttpRequest,
): HttpRequest | undefined {
  const method = firstText(attributes, METHOD) ?? fallback?.method;
  const target = firstText(attributes, PATH) ?? fallback?.path;
  const statusCode = firstCount(attributes, STATUS_CODE) ?? fallback?.statusCode;
  if (method === undefined && target === undefined && statusCode === undefined) return undefined;
  return {
    method: method && toStorable(method.toUpperCase(), 20),
    path: target && toStorable(target.replace(/^\w+:\/\/[^/?#]*|[?#][^]*/g, "") || "/", 500),
    statusCode,
  };
}
