import type { ServerContext } from "@/lib/core/context";
import { orRefuse } from "@/lib/core/input";
import { tooLarge } from "@/lib/core/limits";
import { parseJsonFile } from "@/lib/formats/json";
import type { Verification } from "@/lib/formats/verification/result";
import { verifyRecord, WRAPPING_DEPTH } from "@/lib/formats/verification/verify";

/** Room for the receipt and proofs around a record that is itself at the limit. */
const WRAPPING_BYTES = 64 * 1024;

/** Open to anyone: it reads nothing stored. Text that is not JSON is a bad request, not a bad record. */
export function verifyAgainstNode({ node, limits }: ServerContext, file: Uint8Array): Verification {
  if (file.length > limits.itemBytes + WRAPPING_BYTES) throw tooLarge("The record", limits, "itemBytes");
  orRefuse(parseJsonFile(file, limits.jsonDepth + WRAPPING_DEPTH));
  return verifyRecord(file, { trusted: [node.keyDocument], maxDepth: limits.jsonDepth });
}
