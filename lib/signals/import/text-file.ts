import { createReadStream } from "node:fs";
import { detectEncoding } from "@/lib/formats/text";
import type { SpooledFile } from "./spool";

export interface TextFile {
  size: number;
  encoding: string;
  headText: string;
  /** With every line ending as LF. Bytes that the encoding lacks become U+FFFD, which a reader must look for. */
  chunks(): AsyncGenerator<string>;
  /** Whether every U+FFFD was written as such. */
  isValid(): Promise<boolean>;
}

export const UNDECODED = "\uFFFD";

async function decodesStrictly(path: string, encoding: string): Promise<boolean> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    for await (const chunk of createReadStream(path)) decoder.decode(chunk as Buffer, { stream: true });
    decoder.decode();
    return true;
  } catch {
    return false;
  }
}

export function openTextFile({ path, size, head }: SpooledFile, givenEncoding: string | undefined): TextFile {
  const encoding = givenEncoding ?? detectEncoding(head);
  let validity: Promise<boolean> | undefined;
  return {
    isValid: () => (validity ??= decodesStrictly(path, encoding)),
    size,
    encoding,
    headText: new TextDecoder(encoding).decode(head, { stream: true }),
    async *chunks() {
      const decoder = new TextDecoder(encoding);
      let heldBack = "";
      for await (const chunk of createReadStream(path)) {
        const decoded = heldBack + decoder.decode(chunk as Buffer, { stream: true });
        // A final CR may be the first half of a CRLF.
        heldBack = decoded.endsWith("\r") ? "\r" : "";
        yield decoded.slice(0, decoded.length - heldBack.length).replace(/\r\n?/g, "\n");
      }
      yield decoder.decode();
    },
  };
}
