// A file's own rows often settle what one cell leaves open: 13/04/2026 shows how to read 03/04/2026.
import { quote, type Problem } from "../problems";
import { decimalEvidence, whyAmbiguousNumber, type Cell, type DecimalMark } from "./numbers";
import { dateOrderEvidence, type DateOrder } from "./times";

/** A few stray rows do not unsettle a file; they are rejected one by one. */
const CLEAR_MAJORITY = 0.9;

class Poll<Option extends string> {
  private readonly votes = new Map<Option, number>();
  private doubt: { cell: Cell; line: number } | undefined;

  private isNeeded = false;

  add(evidence: Option | "ambiguous" | "either" | undefined, cell: Cell, line: number): void {
    this.isNeeded ||= evidence !== undefined;
    if (evidence === "either") return;
    if (evidence === "ambiguous") this.doubt ??= { cell, line };
    else if (evidence) this.votes.set(evidence, (this.votes.get(evidence) ?? 0) + 1);
  }

  get winner(): Option | undefined {
    const total = [...this.votes.values()].reduce((sum, count) => sum + count, 0);
    return [...this.votes].find(([, count]) => count >= total * CLEAR_MAJORITY)?.[0];
  }

  get isOpen(): boolean {
    return this.isNeeded && !this.winner;
  }

  /** The first cell that cannot be read until someone chooses. */
  get question(): { cell: Cell; line: number } | undefined {
    return this.winner ? undefined : this.doubt;
  }
}

export interface Conventions {
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
}

export class Survey {
  private readonly decimals = new Poll<DecimalMark>();
  private readonly orders = new Poll<DateOrder>();

  constructor(
    private readonly given: Conventions,
    private readonly delimiter: string | undefined,
  ) {}

  add({ time, values, line }: { time: Cell; values: Cell[]; line: number }): void {
    if (!this.given.dateOrder) this.orders.add(dateOrderEvidence(time), time, line);
    if (this.given.decimal) return;
    for (const cell of values) this.decimals.add(decimalEvidence(cell, this.delimiter), cell, line);
  }

  /** Whether later rows could still tell something that matters. */
  get isOpen(): boolean {
    return this.decimals.isOpen || this.orders.isOpen;
  }

  get conventions(): Conventions {
    return {
      decimal: this.given.decimal ?? this.decimals.winner,
      dateOrder: this.given.dateOrder ?? this.orders.winner,
    };
  }

  get questions(): Problem[] {
    const [number, date] = [this.decimals.question, this.orders.question];
    return [
      number && {
        field: "decimal",
        reason: `must be set to point or comma: on line ${number.line}, ${whyAmbiguousNumber(number.cell)}`,
      },
      date && {
        field: "dateOrder",
        reason: `must be set to dmy, mdy or ymd: on line ${date.line}, ${quote(date.cell)} could have its day or its month first`,
      },
    ].filter((question) => question !== undefined);
  }
}
