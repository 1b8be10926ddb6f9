// Postgres's binary COPY, for rows that are mostly numbers and times: nothing is printed, escaped or parsed.
import { finished } from "node:stream/promises";
import type { Transaction } from "./client";
import { openCopy } from "./copy";

/** The signature, no flags and no extension. */
const HEADER = Buffer.from("PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0", "latin1");
const MICROS_TO_2000 = 946_684_800_000_000n;
/** Postgres works on one piece while the next is encoded. */
const PIECE_BYTES = 128 * 1024;
/** The longest field but for a text, with its length. */
const FIELD_BYTES = 20;

const hexDigit = (code: number): number => (code & 15) + (code >> 6) * 9;

/** Each method writes the next field, and is named after the exact type that its column must have. */
class BinaryRows {
  length = 0;
  private bytes = Buffer.allocUnsafeSlow(PIECE_BYTES + 4096);
  private view = new DataView(this.bytes.buffer);
  private lastUuid = "";
  private readonly lastUuidWords = new Int32Array(4);

  constructor(private readonly fields: number) {}

  boolean(value: boolean): void {
    this.view.setUint8(this.open(1), value ? 1 : 0);
  }

  int(value: number | null): void {
    if (value === null) return this.null();
    this.view.setInt32(this.open(4), value);
  }

  bigint(safeInteger: number): void {
    const at = this.open(8);
    this.view.setInt32(at, Math.floor(safeInteger / 2 ** 32));
    this.view.setUint32(at + 4, safeInteger);
  }

  /** -0 is written as 0, as JSON writes it. */
  float8(value: number | null | undefined): void {
    if (value == null) return this.null();
    this.view.setFloat64(this.open(8), value + 0);
  }

  timestamptz(unixMicros: bigint): void {
    this.view.setBigInt64(this.open(8), unixMicros - MICROS_TO_2000);
  }

  /** With or without its hyphens. */
  uuid(hex: string): void {
    const words = this.lastUuidWords;
    if (hex !== this.lastUuid) {
      for (let digit = 0, at = 0; digit < 32; digit++, at++) {
        if (hex[at] === "-") at++;
        words[digit >> 3] = ((words[digit >> 3] ?? 0) << 4) | hexDigit(hex.charCodeAt(at));
      }
      this.lastUuid = hex;
    }
    const at = this.open(16);
    for (let word = 0; word < 4; word++) this.view.setInt32(at + 4 * word, words[word] ?? 0);
  }

  text(value: string | null | undefined): void {
    if (value == null) return this.null();
    this.reserve(3 * value.length);
    this.open(this.bytes.write(value, this.length + 4));
  }

  /** -1 ends the data. */
  startRow(fields = this.fields): void {
    this.reserve(0);
    this.view.setInt16(this.length, fields);
    this.length += 2;
  }

  take(): Buffer {
    const piece = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return piece;
  }

  private null(): void {
    this.view.setInt32(this.length, -1);
    this.length += 4;
  }

  /** Writes a field's length, and gives the place for its content. */
  private open(size: number): number {
    this.view.setInt32(this.length, size);
    this.length += 4 + size;
    return this.length - size;
  }

  /** Beyond a whole row of fixed fields. */
  private reserve(more: number): void {
    const needed = this.length + 2 + this.fields * FIELD_BYTES + more;
    if (needed <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(needed + this.length);
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}

/** As `copyRows`, but `write` gives each item's fields in the order of `columns`. */
export async function copyBinary<Item>(
  tx: Transaction,
  { table, columns }: { table: string; columns: string[] },
  items: readonly Item[],
  write: (item: Item, row: BinaryRows) => void,
): Promise<void> {
  const stream = await openCopy(tx, `copy ${table} (${columns.join()}) from stdin (format binary)`);
  const ended = finished(stream);
  const rows = new BinaryRows(columns.length);
  try {
    stream.write(HEADER);
    for (const item of items) {
      rows.startRow();
      write(item, rows);
      if (rows.length >= PIECE_BYTES) stream.write(rows.take());
    }
    rows.startRow(-1);
    stream.end(rows.take());
  } catch (error) {
    stream.destroy(error as Error);
  }
  await ended;
}
