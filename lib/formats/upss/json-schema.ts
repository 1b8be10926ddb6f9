import { z } from "zod";
import { Observation } from "./observation";

/** UPSS publishes no schema file, so this one is made from the rules that intake applies. */
export function observationJsonSchema(id: string): object {
  return {
    ...z.toJSONSchema(z.strictObject(Observation.shape), { unrepresentable: "any" }),
    $id: id,
    title: "UPSS 0.4 observation",
  };
}
