// OTLP answers in the encoding of the request, errors included.
import { AppError } from "@/lib/core/errors";
import { describeProblem } from "@/lib/formats/problems";
import type { Report } from "@/lib/formats/report";
import { encodeMessage } from "@/lib/formats/traces/otlp-protobuf";
import type { OtlpMessage } from "@/lib/traces/ingest-otlp";
import type { ApiRequest } from "./request";
import { jsonContent, STATUS } from "./responses";

const PROTOBUF = "application/x-protobuf";

/** google.rpc.Code, by HTTP status. */
const RPC_CODES: Record<number, number> = { 401: 16, 403: 7, 413: 8, 429: 8, 500: 13, 503: 14 };
const INVALID_ARGUMENT = 3;

export function otlpEncoding({ mediaType }: ApiRequest): OtlpMessage["encoding"] {
  if (mediaType === PROTOBUF) return "protobuf";
  if (mediaType === "application/json") return "json";
  throw new AppError("UNSUPPORTED_MEDIA_TYPE", `Content-Type must be ${PROTOBUF} or application/json.`);
}

function encode(
  request: ApiRequest,
  name: "Response" | "Status",
  message: object,
): ReturnType<typeof jsonContent> {
  if (request.mediaType !== PROTOBUF) return jsonContent(message);
  return { body: new Uint8Array(encodeMessage(name, message)), contentType: PROTOBUF };
}

export function otlpResponse({ rejectedCount, rejected }: Report, request: ApiRequest): Response {
  const partialSuccess = {
    rejectedSpans: String(rejectedCount),
    errorMessage: rejected.slice(0, 5).map(describeProblem).join("; ").toWellFormed(),
  };
  const { body, contentType } = encode(request, "Response", rejectedCount > 0 ? { partialSuccess } : {});
  return new Response(body, { headers: { "content-type": contentType } });
}

export function otlpError({ code, message }: AppError, request: ApiRequest): ReturnType<typeof jsonContent> {
  return encode(request, "Status", { code: RPC_CODES[STATUS[code]] ?? INVALID_ARGUMENT, message });
}
