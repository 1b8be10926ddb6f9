import { rmSync } from "node:fs";
import { temporaryFolder } from "@/scripts/support/server.js";

export interface Settings {
  scale: number;
  rounds?: number;
  profile?: string;
}

/** What a case is handed. */
export interface Bench extends Settings {
  /** A full-size amount, at this run's scale. */
  scaled(amount: number): number;
  /** Runs when the case ends, however it ends; the last given runs first. */
  defer(cleanUp: () => unknown): void;
  /** An empty folder that is removed when the case ends. */
  folder(): string;
}

/** One figure for each round. The median is reported. */
export interface Side {
  name: string;
  samples: number[];
}

/** A line of the results. Its ratio is ours over the other side's, unless it is inverted. */
export interface Row {
  work: string;
  unit: string;
  ours: number[];
  beside?: Side;
  /** For a time that should be so many times shorter than the other side's. */
  inverted?: boolean;
  /** `atLeast` and `atMost` bound the ratio; `under` bounds our own figure. */
  target?: { atLeast?: number; atMost?: number; under?: number };
}

export interface Result extends Row {
  case: string;
  median: number;
  ratio?: number;
  /** Absent without a target. */
  met?: boolean;
}

/** It throws if the product's answers are wrong: a fast wrong answer is no result. */
export type Case = (bench: Bench) => Promise<Row[]>;

export async function runCase<Measured>(
  measure: (bench: Bench) => Promise<Measured>,
  settings: Settings,
): Promise<Measured> {
  const cleanUps: (() => unknown)[] = [];
  const cleanUp = async (): Promise<void> => {
    for (let step; (step = cleanUps.pop());) await Promise.resolve().then(step).catch(console.error);
  };
  const interrupt = (): void => void cleanUp().then(() => process.exit(130));
  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  try {
    return await measure({
      ...settings,
      scaled: (amount) => Math.max(1, Math.round(amount * settings.scale)),
      defer: (step) => cleanUps.push(step),
      folder() {
        const path = temporaryFolder();
        cleanUps.push(() => rmSync(path, { recursive: true, force: true }));
        return path;
      },
    });
  } finally {
    await cleanUp();
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}
