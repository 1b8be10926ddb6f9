import { z } from "zod";
import type { AppError, ErrorCode } from "@/lib/core/errors";
import { describeProblem } from "@/lib/formats/problems";
import { isWhollyRejected, type Report } from "@/lib/formats/report";

export const STATUS: Record<ErrorCode, number> = {
  INVALID_REQUEST: 400,
  INVALID_BUNDLE: 400,
  INVALID_HASH_FORMAT: 400,
  UNAUTHORIZED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  CONFLICT: 409,
  EXECUTION_MUTATION_DETECTED: 409,
  ERASED: 410,
  PAYLOAD_TOO_LARGE: 413,
  UNSUPPORTED_MEDIA_TYPE: 415,
  RATE_LIMITED: 429,
  INTERNAL_ERROR: 500,
  LOG_BROKEN: 500,
  SERVICE_UNAVAILABLE: 503,
};

export const ErrorBody = z
  .object({
    error: z.string(),
    message: z.string(),
    details: z.array(z.object({ field: z.string(), reason: z.string() })).optional(),
  })
  .meta({ id: "Error" });

interface ErrorContent {
  body: BodyInit;
  contentType: string;
}

export function jsonContent(value: object): ErrorContent {
  return { body: JSON.stringify(value), contentType: "application/json" };
}

export function standardError({ code, message, problems }: AppError): ErrorContent {
  return jsonContent({ error: code, message, details: problems.length > 0 ? problems : undefined });
}

/** As the record format's own node answers: `details` is a list of sentences, and the code is repeated. */
export function nodeError({ code, message, problems }: AppError): ErrorContent {
  const details = problems.length > 0 ? problems.map(describeProblem) : undefined;
  return jsonContent({ error: code, reasonCode: code, message, details });
}

export function errorResponse(error: AppError, { body, contentType } = standardError(error)): Response {
  const headers = new Headers({ "content-type": contentType });
  if (error.retryAfterSeconds !== undefined) headers.set("retry-after", String(error.retryAfterSeconds));
  if (error.code === "UNAUTHORIZED") headers.set("www-authenticate", "Bearer");
  return new Response(body, { status: STATUS[error.code], headers });
}

export function reportResponse(report: Report): Response {
  return Response.json(report, { status: isWhollyRejected(report) ? 422 : 200 });
}

/** Sent as it is made. A failure on the way breaks the connection, so that half a file never passes for a whole one. */
export function fileResponse(file: {
  filename: string;
  mediaType: string;
  content: AsyncGenerator<Uint8Array>;
}): Response {
  const { filename, mediaType, content } = file;
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await content.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: async () => void (await content.return(undefined)),
  });
  return new Response(body, {
    headers: {
      "content-type": mediaType,
      "content-disposition": `attachment; filename="${filename}"`,
      "transfer-encoding": "chunked",
    },
  });
}
