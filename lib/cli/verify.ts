import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { readKeyDocuments, type KeyDocument } from "@/lib/formats/cer/key-document";
import { describeProblem } from "@/lib/formats/problems";
import type { Verification } from "@/lib/formats/verification/result";
import { verifyRecord } from "@/lib/formats/verification/verify";
import { messageOf } from "@/lib/server/startup-error";
import { EXIT, UsageError } from "./exit";

const MARKS = { pass: "ok  ", fail: "FAIL", skipped: "--  " };

async function readBytes(file: string): Promise<Uint8Array> {
  try {
    return await (file === "-" ? buffer(process.stdin) : readFile(file));
  } catch (error) {
    throw new UsageError(`${file} cannot be read (${messageOf(error)}).`);
  }
}

async function readKeys(file: string): Promise<KeyDocument[]> {
  const documents = readKeyDocuments(await readBytes(file));
  if (documents.ok) return documents.value;
  throw new UsageError(
    `${file} is not a key document: ${documents.problems.map(describeProblem).join("; ")}`,
  );
}

function describe(file: string, result: Verification): string {
  const lines = [
    `${file}: ${result.verdict}`,
    `  ${result.summary}`,
    ...result.checks.map(({ status, title, detail }) => `  ${MARKS[status]} ${title}: ${detail}`),
    ...(result.hidden.length > 0 ? [`  Hidden in this copy: ${result.hidden.join(", ")}`] : []),
    ...(result.unprotected.length > 0 ? [`  Covered by no hash: ${result.unprotected.join(", ")}`] : []),
    ...result.warnings.map((warning) => `  Warning: ${warning}`),
  ];
  // A member's name is the file's own text, and must not be able to redraw the terminal.
  return lines.map((line) => line.replace(/\p{Cc}/gu, "\uFFFD")).join("\n");
}

export async function verify(files: string[], flags: { keys?: string; json?: boolean }): Promise<void> {
  const trusted = flags.keys === undefined ? undefined : await readKeys(flags.keys);
  const passing = trusted ? ["verified"] : ["verified", "intact"];
  for (const file of files) {
    const result = verifyRecord(await readBytes(file), { trusted });
    console.log(flags.json ? JSON.stringify({ file, ...result }) : describe(file, result));
    if (!passing.includes(result.verdict)) process.exitCode = EXIT.failure;
  }
}
