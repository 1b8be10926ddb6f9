// The workbook reader loses what some cells mean. Rewritten as text, they are read as they would be in a CSV file.
import { zipSync, type Unzipped } from "fflate";

const BUILT_IN_PERCENT_FORMATS = ["9", "10"];

const asText = (part: Uint8Array | undefined): string => Buffer.from(part ?? []).toString("latin1");

function attribute(tag: string, name: string): string | undefined {
  return new RegExp(`\\s${name}=(["'])(.*?)\\1`).exec(tag)?.[2];
}

function tagsNamed(xml: string, name: string): string[] {
  return xml.match(new RegExp(`<(?:\\w+:)?${name}\\b[^<>]*>`, "g")) ?? [];
}

/** For each cell style, whether it shows 0.125 as 12.5%. A quoted or escaped % is only a label. */
function percentStyles(styles: string): boolean[] {
  const custom = tagsNamed(styles, "numFmt")
    .filter((tag) =>
      attribute(tag, "formatCode")
        ?.replace(/(&quot;|").*?\1|[\\_*]./g, "")
        .includes("%"),
    )
    .map((tag) => attribute(tag, "numFmtId"));
  const formats = new Set([...BUILT_IN_PERCENT_FORMATS, ...custom]);
  const [, cellStyles = ""] = styles.split(/<\/?(?:\w+:)?cellXfs\b/);
  return tagsNamed(cellStyles, "xf").map((tag) => formats.has(attribute(tag, "numFmtId")));
}

/** Undefined for a cell that the reader gets right. */
function shownText(tag: string, content: string, isPercent: boolean[]): string | undefined {
  const type = attribute(tag, "t") ?? "n";
  const value = /<(?:\w+:)?v>([^<]+)</.exec(content)?.[1];
  // An error such as #DIV/0!, and a formula that was never calculated, would pass for missing values.
  if (type === "e") return value;
  if (type !== "n") return undefined;
  if (value === undefined) return /<(?:\w+:)?f\b/.test(content) ? "=formula with no saved result" : undefined;
  // Never with three decimals, which could be taken for thousands.
  return isPercent[Number(attribute(tag, "s") ?? 0)]
    ? `${Number((Number(value) * 100).toPrecision(15))}%`.replace(
        /(\.\d{3})%/,
        (_all, decimals: string) => `${decimals}0%`,
      )
    : undefined;
}

function rewriteCells(sheet: string, isPercent: boolean[]): string {
  // One pass: a cell's content holds no other cell.
  return sheet
    .split(/(?=<(?:\w+:)?c[\s>])/)
    .map((piece) => {
      const [cell, tag = "", prefix = "", content = ""] =
        /^(<(\w+:)?c(?:\s[^<>]*)?(?<!\/)>)(.*?)<\/(?:\w+:)?c>/s.exec(piece) ?? [];
      const text = cell && shownText(tag, content, isPercent);
      if (!cell || !text) return piece;
      const retyped = tag.replace(/\st=(["'])\w+\1/, "").replace(/>$/, ' t="str">');
      return `${retyped}<${prefix}v>${text}</${prefix}v></${prefix}c>${piece.slice(cell.length)}`;
    })
    .join("");
}

export function withCellsAsShown(parts: Unzipped): Buffer {
  const isPercent = percentStyles(asText(parts["xl/styles.xml"]));
  for (const [name, part] of Object.entries(parts)) {
    if (name.includes("worksheets/"))
      parts[name] = Buffer.from(rewriteCells(asText(part), isPercent), "latin1");
  }
  return Buffer.from(zipSync(parts, { level: 0 }));
}
