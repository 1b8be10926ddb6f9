/** Each addend has at most 15 digits, so a total below this cannot leave the integers that a double holds. */
const MOST_MILLIONTHS = 8e15;

/** To 15 significant digits with ties to even, which is how Postgres makes a `numeric` of a double. */
function toDecimal(value: number): [digits: bigint, exponent: number] {
  const text = value.toExponential(14);
  const mark = text.indexOf("e");
  let digits = BigInt(text.slice(0, mark).replace(".", ""));
  // JavaScript rounds a tie away from zero. Only a short binary fraction can be one.
  const mayBeTie = Number.isInteger(value * 2 ** 23) && (digits & 1n) === 1n;
  if (mayBeTie && /\.\d{14}50+e/.test(value.toExponential(100))) digits -= value < 0 ? -1n : 1n;
  return [digits, Number(text.slice(mark + 1)) - 14];
}

/** What Postgres gives for `sum(value::numeric)`: it neither overflows nor depends on the order. */
export class DecimalSum {
  /** Most readings have few decimal places, and are added here without a `bigint`. */
  private millionths = 0;
  private digits = 0n;
  private exponent = -6;

  add(value: number): void {
    const millionths = Math.round(value * 1e6);
    if (Math.abs(millionths) >= 1e15 || millionths / 1e6 !== value)
      return this.addDecimal(...toDecimal(value));
    this.millionths += millionths;
    if (Math.abs(this.millionths) > MOST_MILLIONTHS) this.settle();
  }

  merge(other: DecimalSum): void {
    other.settle();
    this.addDecimal(other.digits, other.exponent);
  }

  toString(): string {
    this.settle();
    return `${this.digits}e${this.exponent}`;
  }

  private settle(): void {
    this.addDecimal(BigInt(this.millionths), -6);
    this.millionths = 0;
  }

  private addDecimal(digits: bigint, exponent: number): void {
    if (exponent < this.exponent) {
      this.digits *= 10n ** BigInt(this.exponent - exponent);
      this.exponent = exponent;
    }
    this.digits += exponent === this.exponent ? digits : digits * 10n ** BigInt(exponent - this.exponent);
  }
}
