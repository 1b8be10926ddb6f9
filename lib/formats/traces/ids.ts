import { z } from "zod";
import { quote } from "../problems";

function hexId(lengths: number[]) {
  const fits = (id: string): boolean => lengths.includes(id.length) && /^[0-9a-f]+$/.test(id);
  return z
    .string()
    .toLowerCase()
    .refine(fits, {
      error: ({ input }) => `must be ${lengths[0]} hex digits, not ${quote(input)}`,
      abort: true,
    })
    .refine((id) => /[^0]/.test(id), "must not be all zeros");
}

export const SpanId = hexId([16]);
export const FullTraceId = hexId([32]);

/** As people and older tracers write it: a 64-bit id is padded to 128. */
export const TraceId = hexId([32, 16]).transform((id) => id.padStart(32, "0"));

/** A hex id, or one such as execution-tracer's, which is kept as it is. It is safe as a segment of a path. */
export const AnyTraceId = z
  .string()
  .refine((id) => /^[A-Za-z0-9][\w.-]{0,127}$/.test(id), {
    error: ({ input }) => `must be up to 128 letters, digits, "_", "." or "-", not ${quote(input)}`,
  })
  .transform((id) => TraceId.safeParse(id).data ?? id);

/** Jaeger and some Zipkin clients leave out an id's leading zeros. */
export function unpadded(schema: z.ZodType<string, string>, length: 16 | 32) {
  return z
    .string()
    .transform((id) => (/^[0-9a-f]+$/i.test(id) ? id.padStart(length, "0") : id))
    .pipe(schema);
}

/** A parent that is absent, empty or all zeros is no parent. */
export const ParentId = z.preprocess(
  (given) =>
    given === null || (typeof given !== "object" && /^0*$/.test(String(given))) ? undefined : given,
  unpadded(SpanId, 16).optional(),
);
