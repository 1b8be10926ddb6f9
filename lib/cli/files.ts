import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { readKeyDocuments, type KeyDocument } from "@/lib/formats/cer/key-document";
import { describeProblem } from "@/lib/formats/problems";
import { messageOf } from "@/lib/server/startup-error";
import { UsageError } from "./exit";

/** `-` is standard input. */
export async function readBytes(file: string): Promise<Uint8Array> {
  try {
    return await (file === "-" ? buffer(process.stdin) : readFile(file));
  } catch (error) {
    throw new UsageError(`${file} cannot be read (${messageOf(error)}).`);
  }
}

export async function readKeys(file: string): Promise<KeyDocument[]> {
  const documents = readKeyDocuments(await readBytes(file));
  if (documents.ok) return documents.value;
  throw new UsageError(
    `${file} is not a key document: ${documents.problems.map(describeProblem).join("; ")}`,
  );
}

/** Text from a file or a database must not be able to redraw the terminal. */
export function printLines(lines: string[]): void {
  console.log(lines.map((line) => line.replace(/\p{Cc}/gu, "\uFFFD")).join("\n"));
}
