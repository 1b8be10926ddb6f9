import { z } from "zod";
import type { Bundle } from "@/lib/formats/cer/bundle";
import { OpaqueObject } from "@/lib/formats/json";
import { parseWith } from "@/lib/formats/problems";
import { invalid, orThrow } from "../errors";
import { certifyDecision, type Decision } from "../records";
import { toJson } from "../to-json";
import { readAnthropic } from "./anthropic";
import { readBedrock } from "./bedrock";
import type { CallReader } from "./call";
import { readGemini } from "./gemini";
import { readChatCompletion, readOpenAi } from "./openai";

export type Provider = "openai" | "anthropic" | "gemini" | "mistral" | "bedrock";

const READERS: Record<Provider, CallReader> = {
  openai: readOpenAi,
  anthropic: readAnthropic,
  gemini: readGemini,
  mistral: readChatCompletion,
  bedrock: readBedrock,
};

/** Any other member of a decision may be given too, and takes precedence over what is read. */
export interface RawCall extends Partial<Omit<Decision, "provider" | "input" | "output">> {
  provider: Provider;
  /** The request's body, or the argument given to the provider's library. */
  request: object;
  /** The response's body, or what the library returned. */
  response: object;
}

const Exchange = z.object({
  provider: z.enum(Object.keys(READERS) as Provider[]),
  request: OpaqueObject,
  response: OpaqueObject,
});

/** For `certifyDecision`, a run's `step` or the client's `certify`. */
export function fromProviderCall({ provider, request, response, ...given }: RawCall): Decision {
  const exchange = orThrow(parseWith(Exchange, toJson({ provider, request, response })));
  const { remainder, ...call } = READERS[provider](exchange.request, exchange.response);
  const chosen = toJson(given) as typeof given;
  return {
    ...call,
    ...chosen,
    provider,
    model: chosen.model ?? call.model ?? invalid("model", "is required, because the request names none"),
    parameters: { ...call.parameters, ...chosen.parameters },
    extra: { response: remainder, ...chosen.extra },
  };
}

export function certifyProviderCall(call: RawCall): Bundle {
  return certifyDecision(fromProviderCall(call));
}
