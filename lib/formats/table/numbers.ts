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

function readWith(mark: DecimalMark, written: string): number | undefined {
  const [own, other] = mark === "point" ? [".", ","] : [",", "."];
  const text = written.replace("−", "-").replace(/[\u00a0\u202f\u2009]/g, " ");
  const digits = GROUPED[mark].test(text) ? text.replaceAll(other, "").replace(/[ '’]/g, "") : text;
  return digits.includes(other) ? undefined : parseDecimal(digits.replace(own, "."));
}

/** The only mark with which the cell is a number; "ambiguous" if each mark gives another number. */
export function decimalEvidence(cell: Cell): DecimalMark | "ambiguous" | undefined {
  if (typeof cell === "number") return undefined;
  const text = cell.replace(/\s*%$/, "");
  const [point, comma] = [readWith("point", text), readWith("comma", text)];
  if (point === comma) return undefined;
  return comma === undefined ? "point" : point === undefined ? "comma" : "ambiguous";
}

export function whyAmbiguousNumber(cell: Cell): string {
  const [point, comma] = DecimalMark.options.map((mark) => readWith(mark, String(cell).replace(/\s*%$/, "")));
  return `${quote(cell)} is ${point} with a decimal point and ${comma} with a decimal comma`;
}

export function readValueCell(
  cell: Cell,
  { decimal, unit }: { decimal?: DecimalMark; unit?: string },
  column: string,
): Parsed<number | null> {
  if (typeof cell === "number") return { ok: true, value: cell };
  // NFKC turns full-width digits into plain ones, but would also turn 10² into 102.
  const plain = cell.replace(/[\uff0b-\uff19]/g, (char) => char.normalize("NFKC"));
  if (MISSING_MARKS.has(plain.toLowerCase())) return { ok: true, value: null };
  const text = unit === "%" ? plain.replace(/\s*%$/, "") : plain;
  const value = readWith(decimal ?? "point", text);
  if (value !== undefined && (decimal || decimalEvidence(text) !== "ambiguous")) return { ok: true, value };
  if (value !== undefined) return refuse(column, `is ambiguous: ${whyAmbiguousNumber(text)}; set decimal`);

  const otherMark = decimal === "comma" ? "point" : "comma";
  const hint =
    readWith(otherMark, text) !== undefined
      ? `if that is a decimal ${otherMark}, set decimal to ${otherMark}`
      : text.endsWith("%")
        ? "for percentages, set unit to %"
        : "write a plain number, with no unit";
  return refuse(column, `is not a number: ${quote(cell)}; ${hint}`);
}
