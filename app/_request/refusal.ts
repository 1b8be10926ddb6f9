import { headers } from "next/headers";
import { toAppError, type AppError } from "@/lib/core/errors";
import { pageContext } from "@/lib/core/page-context";
import { logOfRequest, REQUEST_ID_HEADER } from "@/lib/core/request-log";

/** What was not expected is logged under the request's id. */
export async function toRefusal(thrown: unknown): Promise<AppError> {
  return toAppError(thrown, logOfRequest(pageContext().log, (await headers()).get(REQUEST_ID_HEADER)));
}
