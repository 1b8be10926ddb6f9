import { createWriteStream } from "node:fs";
import { readFile, realpath, rename, rm, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { readKeyDocuments, type KeyDocument } from "@/lib/formats/cer/key-document";
import { describeProblem } from "@/lib/formats/problems";
import { ApiError } from "@/lib/sdk/client/http";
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

/** Beside the file and then over it, so that half a file never replaces a whole one. */
export async function writeWhole(
  file: string,
  content: AsyncIterable<Uint8Array> | Uint8Array[],
): Promise<number> {
  const existing = await stat(file).catch(() => undefined);
  // A device or a pipe is written to, never replaced.
  const target = existing?.isFile() ? await realpath(file) : file;
  const partial = existing && !existing.isFile() ? undefined : `${target}.${process.pid}.partial`;
  const stream = createWriteStream(partial ?? target, { mode: existing?.mode, flush: partial !== undefined });
  try {
    await pipeline(content, stream);
    if (partial) await rename(partial, target);
    return stream.bytesWritten;
  } catch (error) {
    if (!stream.closed) await new Promise<void>((resolve) => stream.once("close", () => resolve()));
    if (partial) await rm(partial, { force: true });
    throw error instanceof ApiError
      ? error
      : new UsageError(`${file} cannot be written (${messageOf(error)}).`);
  }
}
