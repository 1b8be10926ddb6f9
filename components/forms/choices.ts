import { asWords } from "@/components/format";
import type { Choice } from "./fields";

export function wordChoices(options: readonly string[]): Choice[] {
  return options.map((option) => [option, asWords(option)]);
}
