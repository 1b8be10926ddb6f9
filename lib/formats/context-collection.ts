// An ordered run of context signals, put together as NexArt's collector does it.
import { z } from "zod";
import { completeSignal, ContextSignalInput, type ContextSignal } from "./context-signal";
import { isObject, type JsonObject } from "./json";
import { kindOf, parseWith, quote, refuse, type Problem } from "./problems";
import type { Outcome } from "./report";

const CollectorOptions = z.object({
  defaultSource: z.string().nullish(),
  defaultActor: z.string().nullish(),
});
type CollectorOptions = z.infer<typeof CollectorOptions>;

export class Collector {
  private readonly held: { signal: ContextSignal; isUndated: boolean }[] = [];
  private readonly steps = new Set<number>();
  private added = 0;

  constructor(
    private readonly now: string,
    private readonly options: CollectorOptions = {},
  ) {}

  add(given: unknown): Outcome<ContextSignal> {
    const index = this.added++;
    if (!isObject(given))
      return refuse("", `A context signal must be an object, but this is ${kindOf(given)}.`);
    const parsed = parseWith(ContextSignalInput, {
      ...given,
      source:
        (given.source ?? "") === ""
          ? (this.options.defaultSource ?? given.source ?? undefined)
          : given.source,
      actor: given.actor ?? this.options.defaultActor,
    });
    if (!parsed.ok) return parsed;

    const signal = completeSignal(parsed.value, { step: index, timestamp: this.now });
    const warnings: Problem[] = Object.keys(given)
      .filter((key) => !Object.hasOwn(ContextSignalInput.shape, key))
      .map((field) => ({
        field,
        reason: "is not a field of a context signal, and is left out; put it in payload",
      }));
    if (this.steps.has(signal.step))
      warnings.push({ field: "step", reason: `repeats ${signal.step}; the two stay in the order given` });
    this.steps.add(signal.step);
    this.held.push({ signal, isUndated: parsed.value.timestamp == null });
    return { ok: true, value: signal, warnings };
  }

  /** By step; ties keep the order in which they were added. */
  get signals(): ContextSignal[] {
    return this.sorted().map(({ signal }) => signal);
  }

  get hasUndated(): boolean {
    return this.held.some(({ isUndated }) => isUndated);
  }

  /** The same whenever the same signals are sent, so it leaves out the times that were filled in. */
  get identity(): string {
    return JSON.stringify(
      this.sorted().map(({ signal, isUndated }) => (isUndated ? { ...signal, timestamp: null } : signal)),
    );
  }

  private sorted(): typeof this.held {
    return this.held.toSorted((a, b) => a.signal.step - b.signal.step);
  }
}

/** A collector's export, `{signals, count}`, or its inputs, `{options, add}`. */
export function openCollection(
  given: JsonObject,
): Outcome<{ options: CollectorOptions; member: string; entries: unknown[] }> {
  const options = parseWith(CollectorOptions, given.options ?? {}, ["options"]);
  if (!options.ok) return options;
  const member = Array.isArray(given.signals) ? "signals" : "add";
  const entries = given[member] as unknown[];
  const isMiscounted = given.count != null && given.count !== entries.length;
  return {
    ok: true,
    value: { options: options.value, member, entries },
    warnings: isMiscounted
      ? [{ field: "count", reason: `is ${quote(given.count)}, but there are ${entries.length} signals` }]
      : [],
  };
}
