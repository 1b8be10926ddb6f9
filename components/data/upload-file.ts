import type { ActionResult } from "@/components/forms/action-result";
import type { Report } from "@/lib/formats/report";
import { RequestError, requestJson, type Params } from "./request";

/** A form's action that sends a file to the API. A server action would hold all of it in memory twice. */
export async function uploadFile<Answer extends Report>(
  path: string,
  params: Params,
  file: File,
): Promise<ActionResult<Answer>> {
  try {
    return { success: true, data: await requestJson<Answer>(path, params, { method: "POST", body: file }) };
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    const byField = error.problems.map(({ field, reason }) => [field, reason]);
    return {
      success: false,
      errors: byField.length > 0 ? Object.fromEntries(byField) : { "": error.message },
    };
  }
}
