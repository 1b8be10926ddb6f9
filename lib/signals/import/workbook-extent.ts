import { CELL_BYTES } from "@/lib/formats/columnar/allowance";

const ADDRESSES = /<(?:\w+:)?(?:row|c)(?=\s)[^<]*?\sr\s*=\s*["']([^"'<]*)[^<>]*>/g;

/**
 * The memory that a sheet takes once read. The reader fills in every cell above and to the left of the
 * furthest, so a sheet of two cells can stand for billions. Throws at an address that is none.
 */
export function bytesOnceRead(part: Uint8Array): number {
  let [rows, columns] = [0, 0];
  for (const [tag, address = ""] of Buffer.from(part).toString("latin1").matchAll(ADDRESSES)) {
    const [, letters = "", row] = /^([A-Z]*)(\d+)$/.exec(address) ?? [];
    if (!row) throw new Error("A cell has no address.");
    rows = Math.max(rows, Number(row));
    // A cell that has only a style widens nothing.
    if (tag.endsWith("/>")) continue;
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0),
    );
  }
  return rows * (2 * CELL_BYTES.own + columns * CELL_BYTES.shared);
}
