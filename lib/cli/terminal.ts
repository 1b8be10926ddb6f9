/** Text from a file, a database or a server must not be able to redraw the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, "\uFFFD");

export function printLines(lines: string[]): void {
  console.log(lines.map(printable).join("\n"));
}
