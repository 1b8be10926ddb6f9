import type { ServerContext } from "@/lib/core/context";
import { orRefuse } from "@/lib/core/input";
import { parseJson } from "@/lib/formats/json";
import type { Verification } from "@/lib/formats/verification/result";
import { verifyRecord } from "@/lib/formats/verification/verify";

/** Open to anyone: it reads nothing stored. Text that is not JSON is a bad request, not a bad record. */
export function verifyAgainstNode({ node, limits }: ServerContext, text: string): Verification {
  orRefuse(parseJson(text, limits.jsonDepth));
  return verifyRecord(text, { trusted: [node.keyDocument], maxDepth: limits.jsonDepth });
}
