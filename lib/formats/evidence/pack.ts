// An evidence pack is a signed envelope around these parts, with the envelope's log proof beside it.
import { z } from "zod";
import { hashCanonical } from "../cer/canonical";
import { isObject, OpaqueObject, parseJson } from "../json";

export const PACK_TYPE = "attestary.evidence-pack.v1";

export const PART_LISTS = ["spans", "records", "signals", "reviews"] as const;
export type PartList = (typeof PART_LISTS)[number];
export type Parts = Record<PartList, unknown[]> & { trace: unknown };

/** Leaves room for the envelope around a part, within the depth that a verifier reads. */
const DEEPEST_PART = 200;

/** A part that RFC 8785 cannot write, or that nests too deeply, travels as its JSON text. */
function embed(part: unknown): unknown {
  const text = JSON.stringify(part);
  const parsed = parseJson(text, DEEPEST_PART);
  return parsed.ok && !/\\ud[89a-f]/.test(text) ? parsed.value : text;
}

export const partText = (part: unknown): string => (typeof part === "string" ? part : JSON.stringify(part));

export function partValue(part: unknown): unknown {
  const parsed = typeof part === "string" ? parseJson(part, Infinity) : undefined;
  return parsed?.ok ? parsed.value : part;
}

const Digests = z.array(z.string());

export const PackPayload = z.object({
  type: z.literal(PACK_TYPE),
  project: z.string(),
  clearance: z.string().describe("The pack holds nothing that is classified higher."),
  trace: z.custom<unknown>((part) => isObject(part) || typeof part === "string", "is required"),
  spans: z.array(z.unknown()),
  records: z.array(z.unknown()),
  signals: z.array(z.unknown()),
  reviews: z.array(z.unknown()),
  /** The signature alone proves the whole. These let a verifier say which part was changed. */
  digests: z.object({
    trace: z.string(),
    spans: Digests,
    records: Digests,
    signals: Digests,
    reviews: Digests,
  }),
});
export type PackPayload = z.infer<typeof PackPayload>;

export const PackShape = z
  .looseObject({
    payload: OpaqueObject,
    meta: OpaqueObject,
    _signature: OpaqueObject,
    logProof: OpaqueObject,
  })
  .meta({ id: "EvidencePack" });

export function packPayload(about: Pick<PackPayload, "project" | "clearance">, parts: Parts): PackPayload {
  const each = <Value>(make: (list: PartList) => Value): Record<PartList, Value> =>
    Object.fromEntries(PART_LISTS.map((list) => [list, make(list)])) as Record<PartList, Value>;
  const trace = embed(parts.trace);
  const lists = each((list) => parts[list].map(embed));
  const digests = {
    trace: hashCanonical(trace),
    ...each((list) => lists[list].map((part) => hashCanonical(part))),
  };
  return { type: PACK_TYPE, ...about, trace, ...lists, digests };
}
