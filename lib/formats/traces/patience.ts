import { refuse, type Parsed } from "../problems";

const MOST_REFUSED = 10_000;
const GIVEN_UP = refuse(
  "",
  `This is not read, because the limit of ${MOST_REFUSED} refused spans was reached.`,
);

/** Wording a refusal is slow, and a bad span can be two bytes long. So one reading words only so many. */
export class Patience {
  private refused = 0;

  one<Value>(read: () => Parsed<Value>): Parsed<Value> {
    if (this.refused >= MOST_REFUSED) return GIVEN_UP;
    const parsed = read();
    if (!parsed.ok) this.refused++;
    return parsed;
  }

  many<Value>(read: () => Parsed<Value>[]): Parsed<Value>[] {
    if (this.refused >= MOST_REFUSED) return [GIVEN_UP];
    const list = read();
    for (const parsed of list) if (!parsed.ok) this.refused++;
    return list;
  }
}
