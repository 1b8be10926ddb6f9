import { setImmediate as pause } from "node:timers/promises";

/** Items between pauses, in which pages and commits get the thread. */
export const ITEMS_AT_A_STRETCH = 250;
const STRETCHES_IN_A_TURN = 20;

/** Ends when everyone who has asked for a turn has had it. It only orders work, so two copies do no harm. */
let queue: Promise<void> = Promise.resolve();

/**
 * Has long requests read their items one request after another. Side by side they would all reach the database
 * at the same moment, and it and this thread would each stand idle while the other works.
 */
export class Pace {
  private stretches = 0;
  private handOn: (() => void) | undefined;

  async beforeStretch(): Promise<void> {
    if (++this.stretches % STRETCHES_IN_A_TURN === 0) this.endTurn();
    if (!this.handOn) {
      const earlier = queue;
      queue = new Promise((resolve) => (this.handOn = resolve));
      await earlier;
    }
    await pause();
  }

  /** Call it before waiting for anything else, and at the end. */
  endTurn(): void {
    this.handOn?.();
    this.handOn = undefined;
  }
}
