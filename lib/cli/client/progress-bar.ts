const WIDTH = 24;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

/** One line on standard error, redrawn in place. */
export class ProgressBar {
  private drawn: { label: string; at: number } | undefined;

  constructor(private readonly isShown: boolean) {}

  /** Without a fraction there is only the amount to show. */
  show(label: string, fraction: number | undefined, amount: string): void {
    if (!this.isShown || (this.drawn?.label === label && Date.now() - this.drawn.at < REDRAW_MS)) return;
    this.drawn = { label, at: Date.now() };
    const part = Math.min(fraction ?? 0, 1);
    const cells = "█".repeat(Math.round(part * WIDTH)).padEnd(WIDTH, "░");
    const bar = fraction === undefined ? "" : `${cells} ${String(Math.floor(part * 100)).padStart(3)}% `;
    process.stderr.write(`${CLEAR_LINE}${label} ${bar}${amount}`);
  }

  clear(): void {
    if (this.drawn) process.stderr.write(CLEAR_LINE);
    this.drawn = undefined;
  }
}
