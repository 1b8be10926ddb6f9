import { z } from "zod";
import type { ServerContext } from "@/lib/core/context";
import { orRefuse } from "@/lib/core/input";
import { tooLarge } from "@/lib/core/limits";
import { parseJsonFile } from "@/lib/formats/json";
import { Verification } from "@/lib/formats/verification/result";
import {
  AiefResult,
  DetailedResult,
  toAiefResult,
  toDetailedResult,
} from "@/lib/formats/verification/upstream-results";
import { verifyRecord, WRAPPING_DEPTH } from "@/lib/formats/verification/verify";

/** Room for the receipt and proofs around a record that is itself at the limit. */
export const WRAPPING_BYTES = 64 * 1024;

export const VerifyReply = z
  .object({ ...Verification.shape, detailed: DetailedResult, aief: AiefResult })
  .meta({ id: "VerifyReply" });

/** Open to anyone: it reads nothing stored. Text that is not JSON is a bad request, not a bad record. */
export function verifyAgainstNode(
  { node, limits }: ServerContext,
  file: Uint8Array,
): z.infer<typeof VerifyReply> {
  if (file.length > limits.itemBytes + WRAPPING_BYTES) throw tooLarge("The record", limits, "itemBytes");
  orRefuse(parseJsonFile(file, limits.jsonDepth + WRAPPING_DEPTH));
  const result = verifyRecord(file, { trusted: [node.keyDocument], maxDepth: limits.jsonDepth });
  return { ...result, detailed: toDetailedResult(result), aief: toAiefResult(result) };
}
