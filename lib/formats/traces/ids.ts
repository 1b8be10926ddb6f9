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
