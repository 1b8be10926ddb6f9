// NexArt context signals: what was known or approved around an execution.
import { z } from "zod";
import { OpaqueObject, type JsonObject } from "./json";
import { quote } from "./problems";

export const ContextSignalInput = z
  .object({
    type: z.string().min(1),
    source: z.string().min(1),
    step: z.number().nullish(),
    timestamp: z
      .string()
      .refine((text) => /^\d{4}-\d\d-\d\d/.test(text) && !Number.isNaN(Date.parse(text)), {
        error: ({ input }) => `must be an ISO 8601 time, not ${quote(input)}`,
      })
      .nullish(),
    actor: z.string().nullish(),
    status: z.string().nullish(),
    payload: OpaqueObject.nullish(),
  })
  .meta({ id: "ContextSignal" });
export type ContextSignalInput = z.infer<typeof ContextSignalInput>;

export interface ContextSignal {
  type: string;
  source: string;
  step: number;
  timestamp: string;
  actor: string;
  status: string;
  payload: JsonObject;
}

/** Fills in the format's defaults, which replace only what is absent or null. */
export function completeSignal(
  signal: ContextSignalInput,
  defaults: { step: number; timestamp: string },
): ContextSignal {
  return {
    type: signal.type,
    source: signal.source,
    step: signal.step ?? defaults.step,
    timestamp: signal.timestamp ?? defaults.timestamp,
    actor: signal.actor ?? "unknown",
    status: signal.status ?? "ok",
    payload: signal.payload ?? {},
  };
}
