import { quote, type Problem } from "@/lib/formats/problems";
import { NO_COLUMN, type Columns } from "@/lib/formats/table/columns";
import type { Cell } from "@/lib/formats/table/numbers";
import type { ImportOptions } from "../schemas";

type Topic = keyof Columns["passedOver"];

/** Watches the columns that are not read but say what a row's unit, zone or quality is. */
export class PassedOver {
  /** Two different cells of each are enough to tell. */
  private readonly seen: Record<Topic, Set<string>> = {
    unit: new Set(),
    zone: new Set(),
    quality: new Set(),
  };
  readonly isNeeded: boolean;

  constructor(
    private readonly columns: Columns["passedOver"],
    private readonly options: ImportOptions,
  ) {
    this.isNeeded = Object.values(columns).some(Boolean);
  }

  add(cells: Cell[]): void {
    for (const [topic, seen] of Object.entries(this.seen)) {
      const cell = String(cells[this.columns[topic as Topic]?.position ?? -1] ?? "");
      if (cell !== "" && seen.size < 2) seen.add(cell);
    }
  }

  /** Kilograms and grams in one series could never be parted again. But "unit" may as well number the machines. */
  get questions(): Problem[] {
    if (this.seen.unit.size < 2) return [];
    const examples = [...this.seen.unit].map(quote).join(" and ");
    return [
      {
        field: "unitColumn",
        reason: `must be set: to ${quote(this.columns.unit?.name)} if ${examples} are the rows' units, or to ${quote(NO_COLUMN)} if they are not`,
      },
    ];
  }

  get warnings(): Problem[] {
    const { unit, zone } = this.options;
    const inEffect: [Topic, string, string][] = [
      ["unit", unit, `every row gets the unit ${quote(unit)}; set unit or unitColumn`],
      ["zone", zone, `times that name no zone are taken to be in ${zone}; set zone`],
      ["quality", "OK", "no row is marked as suspect or estimated"],
    ];
    return inEffect.flatMap(([topic, expected, effect]) => {
      const other = [...this.seen[topic]].find((cell) => cell.toLowerCase() !== expected.toLowerCase());
      const field = this.columns[topic]?.name;
      return other && field ? [{ field, reason: `says ${quote(other)}, but is not read: ${effect}` }] : [];
    });
  }
}
