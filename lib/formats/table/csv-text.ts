import { stringify } from "csv-stringify/browser/esm/sync";

/** The last column of an exported table. It holds each signal whole, and is what an import reads. */
export const SIGNAL_COLUMN = "signal_json";

/** Without it, spreadsheets read the file in a legacy code page. */
export const BYTE_ORDER_MARK = "\uFEFF";

/** They would make the file pass for binary. */
const CONTROL_CHARACTERS = /[\0-\x08]/g;

/** Text that a spreadsheet would run as a formula gets an apostrophe before it. Numbers stay numbers. */
export function toCsv(rows: unknown[][]): string {
  const asText = (value: string): string =>
    value.replace(CONTROL_CHARACTERS, "\uFFFD").replace(/^\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|^[\t\r]/, "'$&");
  return stringify(rows, {
    record_delimiter: "windows",
    quoted_match: /[\r\n;\t]/,
    cast: { string: asText, boolean: String },
  });
}
