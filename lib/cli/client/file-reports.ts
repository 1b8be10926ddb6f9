// What `validate` and `import` share: opening each file, and telling how it fared.
import { open } from "node:fs/promises";
import { describeProblem, parseWith } from "@/lib/formats/problems";
import type { Finding, Report } from "@/lib/formats/report";
import { messageOf } from "@/lib/server/startup-error";
import { ImportOptions } from "@/lib/signals/schemas";
import { EXIT, UsageError } from "../exit";
import { printable } from "../terminal";
import { noteFailure, printFailure, setExitCode } from "./failure";

export interface InputFile {
  content: AsyncIterable<Uint8Array>;
  /** Unknown for a pipe. */
  size: number | undefined;
}

export const flagFor = (option: string): string => `--${option.replace(/[A-Z]/g, "-$&").toLowerCase()}`;

/** The flags that are options of an import. A wrong one is refused before any file is read. */
export function importOptions(flags: object): Record<string, string> {
  const given = Object.fromEntries(Object.entries(flags).filter(([name]) => name in ImportOptions.shape));
  const parsed = parseWith(ImportOptions, given);
  if (parsed.ok) return given;
  throw new UsageError(
    `${parsed.problems.map(({ field, reason }) => `${flagFor(field)} ${reason}`).join("; ")}.`,
  );
}

async function openInput(file: string): Promise<InputFile> {
  if (file === "-") return { content: process.stdin, size: undefined };
  try {
    const handle = await open(file);
    const stats = await handle.stat();
    if (!stats.isDirectory()) return { content: handle.createReadStream(), size: stats.size || undefined };
    await handle.close();
    throw new Error("it is a folder");
  } catch (error) {
    throw new UsageError(`It cannot be read (${messageOf(error)}).`);
  }
}

/** As compilers write it, so that an editor can jump to the line. */
function describeFinding(file: string, level: string, { index, line, ...problem }: Finding): string {
  const place = line === undefined ? `${file}: item ${index + 1}` : `${file}:${line}`;
  return printable(`${place}: ${level}: ${describeProblem(problem)}`);
}

interface FileWork {
  /** `onReject` is for every rejection as it is found; a report lists only the first hundred. */
  process(input: InputFile, onReject: (finding: Finding) => void): Promise<Report>;
  summarise(report: Report): string;
  json?: boolean | undefined;
  strict?: boolean | undefined;
}

/** A file that fails does not stop the next. */
export async function reportOnFiles(files: string[], work: FileWork): Promise<void> {
  if (files.filter((file) => file === "-").length > 1)
    throw new UsageError("Standard input can be read only once.");
  for (const file of files) {
    const name = file === "-" ? "<stdin>" : file;
    const found: Finding[] = [];
    let hasFound = false;
    const onReject = ({ index, line, field, reason }: Finding): void => {
      hasFound = true;
      const finding = { index, line, field, reason };
      if (work.json) found.push(finding);
      else console.log(describeFinding(name, "error", finding));
    };
    try {
      const report = await work.process(await openInput(file), onReject);
      if (!hasFound) report.rejected.forEach(onReject);
      if (work.json) console.log(JSON.stringify({ file, ...report, rejected: found }));
      else {
        for (const warning of report.warnings) console.log(describeFinding(name, "warning", warning));
        console.log(printable(`${name}: ${work.summarise(report)}`));
      }
      if (report.rejectedCount > 0 || (work.strict && report.warnings.length > 0)) setExitCode(EXIT.failure);
    } catch (thrown) {
      printFailure({ file: work.json ? file : name, ...noteFailure(thrown) }, work.json);
    }
  }
}
