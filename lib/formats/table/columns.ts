// Which column is which.
import { quote, refuse, type Parsed } from "../problems";
import { plainName, TIME_NAMES } from "./header";
import type { Cell } from "./numbers";
import { isDateAlone, looksLikeTime } from "./times";

export interface ColumnChoice {
  timeColumn?: string;
  clockColumn?: string;
  valueColumn?: string;
  valueColumns?: string[];
  streamColumn?: string;
  subjectColumn?: string;
  unitColumn?: string;
}

export interface Column {
  name: string;
  position: number;
}

export interface Columns {
  time: Column;
  /** The time of day, where `time` holds only dates. */
  clock?: Column;
  values: Column[];
  stream?: Column;
  subject?: Column;
  unit?: Column;
  /** Columns that are not read, though their names say that they bear on the values. */
  passedOver: { unit?: Column; zone?: Column; quality?: Column };
}

/** As `clockColumn` or `unitColumn`, it says that the file has no such column, whatever it seems. */
export const NO_COLUMN = "-";

const CLOCK_ALONE = /^\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)?$/i;

/** An exact match wins over one that differs in case. */
function named(columns: Column[], names: string[]): Column[] {
  const exact = columns.filter(({ name }) => names.length === 1 && name === names[0]);
  return exact.length > 0
    ? exact
    : columns.filter(({ name }) => names.map(plainName).includes(plainName(name)));
}

/** The first row shows where the times are, if the header has none of the usual names. */
export function chooseColumns(
  header: string[],
  choice: ColumnChoice,
  firstRow: Cell[] = [],
): Parsed<Columns> {
  const sample = ({ position }: Column): string => String(firstRow[position] ?? "");
  let free = header.map((name, position) => ({ name, position })).filter(({ name }) => name !== "");
  const listed = free
    .slice(0, 20)
    .map(({ name }) => quote(name))
    .join(", ");
  let refusal: Parsed<Columns> | undefined;

  function take(field: string, candidates: Column[]): Column | undefined {
    const [only] = candidates;
    if (only && candidates.length === 1) {
      free = free.filter((column) => column !== only);
      return only;
    }
    const cause = only
      ? "more than one column could be meant"
      : "no column has that name, or it is already in use";
    refusal ??= refuse(field, `must name one column, and ${cause}; the file has ${listed}`);
  }
  const takeNamed = (field: string, name: string | undefined): Column | undefined =>
    name === undefined ? undefined : take(field, named(free, [name]));
  const orElse = (first: Column[], second: Column[]): Column[] => (first.length > 0 ? first : second);

  const isSplit =
    !choice.timeColumn &&
    ["date", "time"].every((name) => named(free, [name]).length === 1) &&
    named(free, TIME_NAMES).length === 2;
  const time =
    takeNamed("timeColumn", isSplit ? "date" : choice.timeColumn) ??
    take(
      "timeColumn",
      orElse(
        named(free, TIME_NAMES),
        free.filter((column) => looksLikeTime(sample(column))),
      ),
    );
  const clockName = choice.clockColumn ?? (isSplit ? "time" : undefined);
  const clock = clockName === NO_COLUMN ? undefined : takeNamed("clockColumn", clockName);
  // It could as well be a duration; but passing it over would move every row to midnight.
  const unclaimed = free.find((column) => CLOCK_ALONE.test(sample(column)));
  if (unclaimed && clockName === undefined && time && isDateAlone(sample(time))) {
    refusal ??= refuse(
      "clockColumn",
      `must be set: to ${quote(unclaimed.name)} if that is each row's time of day, or to ${quote(NO_COLUMN)} if the dates stand alone`,
    );
  }
  const stream = takeNamed("streamColumn", choice.streamColumn);
  const subject = takeNamed("subjectColumn", choice.subjectColumn);
  const unit = choice.unitColumn === NO_COLUMN ? undefined : takeNamed("unitColumn", choice.unitColumn);
  if (choice.valueColumn && choice.valueColumns)
    return refuse("valueColumns", "must not be given together with valueColumn");
  const values = choice.valueColumns?.map((name) => takeNamed("valueColumns", name)) ?? [
    takeNamed("valueColumn", choice.valueColumn) ?? take("valueColumn", orElse(named(free, ["value"]), free)),
  ];
  if (refusal || !time) return refusal ?? refuse("timeColumn", "is required");
  const passedOver = {
    unit: choice.unitColumn ? undefined : named(free, ["unit", "units", "uom"])[0],
    zone: named(free, ["timezone", "tz", "utcoffset"])[0],
    quality: named(free, ["quality"])[0],
  };
  return {
    ok: true,
    value: {
      time,
      clock,
      stream,
      subject,
      unit,
      passedOver,
      values: values.filter((column) => column !== undefined),
    },
  };
}
