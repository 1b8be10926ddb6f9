import type { UnpackLimit } from "@/lib/formats/columnar/allowance";
import { DEFAULT_JSON_DEPTH } from "@/lib/formats/json";
import { formatBytes } from "@/lib/formats/text";
import { AppError } from "./errors";

const MIB = 1024 * 1024;

/** Each limit with the setting that changes it. */
export const LIMITS = {
  bodyBytes: { setting: "ATTESTARY_MAX_BODY_BYTES", default: 64 * MIB },
  importBytes: { setting: "ATTESTARY_MAX_IMPORT_BYTES", default: 2048 * MIB },
  itemBytes: { setting: "ATTESTARY_MAX_ITEM_BYTES", default: 10 * MIB },
  unpackedBytes: { setting: "ATTESTARY_MAX_UNPACKED_BYTES", default: 512 * MIB },
  jsonDepth: { setting: "ATTESTARY_MAX_JSON_DEPTH", default: DEFAULT_JSON_DEPTH },
  traceSpans: { setting: "ATTESTARY_MAX_TRACE_SPANS", default: 1_000_000 },
  anonymousPerMinute: { setting: "ATTESTARY_ANONYMOUS_PER_MINUTE", default: 600 },
  signInsPerMinute: { setting: "ATTESTARY_SIGN_INS_PER_MINUTE", default: 10 },
  waitingWrites: { setting: "ATTESTARY_MAX_WAITING_WRITES", default: 256 },
  waitingBytes: { setting: "ATTESTARY_MAX_WAITING_BYTES", default: 256 * MIB },
  lockWaitSeconds: { setting: "ATTESTARY_LOCK_WAIT_SECONDS", default: 30 },
} as const;

export type Limits = Record<keyof typeof LIMITS, number>;
export type SizeLimit = "bodyBytes" | "importBytes" | "itemBytes" | "unpackedBytes" | "waitingBytes";

export function describeSizeLimit(limits: Limits, limit: SizeLimit): string {
  return `the limit of ${formatBytes(limits[limit])} (${LIMITS[limit].setting})`;
}

export function unpackLimit(limits: Limits): UnpackLimit {
  return { bytes: limits.unpackedBytes, description: describeSizeLimit(limits, "unpackedBytes") };
}

export function tooLarge(what: string, limits: Limits, limit: SizeLimit): AppError {
  return new AppError("PAYLOAD_TOO_LARGE", `${what} is larger than ${describeSizeLimit(limits, limit)}.`);
}

export function exceedsItemLimit(text: string, limits: Limits): boolean {
  // A UTF-16 unit takes three bytes at most, so most texts need no counting.
  return text.length * 3 > limits.itemBytes && Buffer.byteLength(text) > limits.itemBytes;
}
