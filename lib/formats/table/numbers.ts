// What a value cell means. Whatever could mean two things is refused.
import { z } from "zod";
import { quote, refuse, type Parsed } from "../problems";
import { parseDecimal } from "../text";

export const DecimalMark = z.enum(["point", "comma"]);
export type DecimalMark = z.infer<typeof DecimalMark>;

/** A workbook's number cell needs no reading. */
export type Cell = string | number;

const MISSING_MARKS = new Set([
  "",
  "-",
  "--",
  "–",
  "—",
  ".",
  "?",
  "na",
  "n/a",
  "n.a.",
  "#n/a",
  "<na>",
  "nan",
  "null",
  "nil",
  "none",
  "missing",
  "\\n",
]);

const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(?:([, '’])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([. '’])\d{3}(?:\1\d{3})*(?:,\d*)?$/,
};

/** Accountants write a loss in brackets, and some ledgers put the minus last. */
function withLeadingMinus(text: string): string {
  return text.replace("−", "-").replace(/^\(([\d.,][^()]*)\)$|^([\d.,].*)-$/, "-$1$2");
}

function readWith(mark: DecimalMark, written: string): number | undefined {
  const [own, other] = mark === "point" ? [".", ","] : [",", "."];
  const text = withLeadingMinus(written).replace(/[\u00a0\u202f\u2009]/g, " ");
  const digits = GROUPED[mark].test(text) ? text.replaceAll(other, "").replace(/[ '’]/g, "") : text;
  return digits.includes(other) ? undefined : parseDecimal(digits.replace(own, "."));
}

/** The only mark with which the cell is a number; "ambiguous" if each mark gives another number. */
export function decimalEvidence(cell: Cell, delimiter?: string): DecimalMark | "ambiguous" | undefined {
  if (typeof cell === "number") return undefined;
  const text = cell.replace(/\s*%$/, "");
  const [point, comma] = [readWith("point", text), readWith("comma", text)];
  if (point === comma) return undefined;
  // Where commas part the columns, a point parts no thousands.
  if (point !== undefined && delimiter === "," && !text.includes(",")) return "point";
  return comma === undefined ? "point" : point === undefined ? "comma" : "ambiguous";
}

export function whyAmbiguousNumber(cell: Cell): string {
  const [point, comma] = DecimalMark.options.map((mark) => readWith(mark, String(cell).replace(/\s*%$/, "")));
  return `${quote(cell)} is ${point} with a decimal point and ${comma} with a decimal comma`;
}

export function readValueCell(
  cell: Cell,
  { decimal, unit, delimiter }: { decimal?: DecimalMark; unit?: string; delimiter?: string },
  column: string,
): Parsed<number | null> {
  if (typeof cell === "number") return { ok: true, value: cell };
  // NFKC turns full-width digits into plain ones, but would also turn 10² into 102.
  const plain = cell.replace(/[\uff0b-\uff19]/g, (char) => char.normalize("NFKC"));
  if (MISSING_MARKS.has(plain.toLowerCase())) return { ok: true, value: null };
  const text = unit === "%" ? plain.replace(/\s*%$/, "") : plain;
  const mark = decimal ?? decimalEvidence(text, delimiter) ?? "point";
  if (mark === "ambiguous") return refuse(column, `is ambiguous: ${whyAmbiguousNumber(text)}; set decimal`);
  const value = readWith(mark, text);
  if (value !== undefined) return { ok: true, value };

  const otherMark = decimal === "comma" ? "point" : "comma";
  const hint =
    readWith(otherMark, text) !== undefined
      ? `if that is a decimal ${otherMark}, set decimal to ${otherMark}`
      : text.endsWith("%")
        ? "for percentages, set unit to %"
        : "write a plain number, with no unit";
  return refuse(column, `is not a number: ${quote(cell)}; ${hint}`);
}
