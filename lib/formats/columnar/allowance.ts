export interface UnpackLimit {
  bytes: number;
  /** Reads on from "more than". */
  description: string;
}

/** Bytes of memory that one row group may take. Each part is paid for before it is unpacked. */
export class Allowance {
  private spent = 0;

  constructor(
    private readonly limit: UnpackLimit,
    private readonly what = "a group of rows",
  ) {}

  /** For what is held only for a moment. */
  require(bytes: number): void {
    if (!(bytes >= 0)) throw new Error("a size in it is not a size");
    if (this.spent + bytes > this.limit.bytes)
      throw new Error(`${this.what} would unpack to more than ${this.limit.description}`);
  }

  spend(bytes: number): void {
    this.require(bytes);
    this.spent += bytes;
  }
}

/** Roughly what a cell takes once read: a place in two lists, or that and an object of its own. */
export const CELL_BYTES = { shared: 16, own: 80 };
