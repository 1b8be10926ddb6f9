import { readFile } from "node:fs/promises";
import { invalidField } from "@/lib/core/errors";
import { orRefuse } from "@/lib/core/input";
import { describeSizeLimit, tooLarge, type Limits } from "@/lib/core/limits";
import { parseJson } from "@/lib/formats/json";
import {
  isWrapperLine,
  looksLikeJsonLines,
  readJsonItems,
  withoutWrapperLines,
  type JsonItem,
} from "@/lib/formats/json-items";
import { refuse } from "@/lib/formats/problems";
import { SIGNAL_COLUMN } from "@/lib/formats/table/csv-text";
import { decodeText } from "@/lib/formats/text";
import type { SpooledFile } from "./spool";
import type { Table } from "./table";
import { UNDECODED, type TextFile } from "./text-file";

/** An item, and how far into its file it is. */
export type FileItem = JsonItem & { fraction?: number };

export function startsAsJson(headText: string): boolean {
  return /^\s*(\{|\[\s*[{\]])/.test(withoutWrapperLines(headText));
}

/** A line that is too long comes as undefined, and is never held whole. */
async function* linesOf(file: TextFile, maxLength: number): AsyncGenerator<string | undefined> {
  let open: string | undefined = "";
  for await (const chunk of file.chunks()) {
    for (const [index, piece] of chunk.split("\n").entries()) {
      if (index > 0) {
        yield open;
        open = "";
      }
      open = open === undefined || open.length + piece.length > maxLength ? undefined : open + piece;
    }
  }
  yield open;
}

async function* jsonLines(file: TextFile, limits: Limits): AsyncGenerator<FileItem> {
  let [index, line, read] = [0, 0, 0];
  for await (const written of linesOf(file, limits.bodyBytes)) {
    line++;
    read += written?.length ?? 0;
    const text = written?.trim() ?? "";
    if (written !== undefined && (text === "" || isWrapperLine(text))) continue;
    const parsed =
      written === undefined
        ? refuse("", `The line is over ${describeSizeLimit(limits, "bodyBytes")}.`)
        : text.includes(UNDECODED) && !(await file.isValid())
          ? refuse(
              "",
              `The text is not valid ${file.encoding.toUpperCase()}; save it as UTF-8, or set encoding.`,
            )
          : parseJson(text, limits.jsonDepth);
    yield { index: index++, line, text, parsed, fraction: Math.min(1, read / file.size) };
  }
}

/** JSON Lines are streamed. One document has to be read whole. */
export async function* readJsonFile(
  spooled: SpooledFile,
  file: TextFile,
  limits: Limits,
): AsyncGenerator<FileItem> {
  const head = withoutWrapperLines(file.headText);
  const isOversized = spooled.size > limits.bodyBytes;
  if (looksLikeJsonLines(head, 1) || (isOversized && /^\s*\{ *"/.test(head)))
    return yield* jsonLines(file, limits);
  if (isOversized) throw tooLarge("A JSON file that is not JSON Lines", limits, "bodyBytes");
  const text = decodeText(await readFile(spooled.path), file.encoding);
  if (!text.ok)
    throw invalidField(
      "encoding",
      `must be set, to windows-1252 for example: the file is not valid ${file.encoding.toUpperCase()}`,
    );
  yield* orRefuse(readJsonItems(withoutWrapperLines(text.value), limits.jsonDepth));
}

/** The signals of a table that was exported from here. */
export async function* readExportedTable(table: Table, limits: Limits): AsyncGenerator<FileItem> {
  const position = table.header.indexOf(SIGNAL_COLUMN);
  let index = 0;
  for await (const row of table.rows()) {
    const text = "cells" in row ? String(row.cells[position] ?? "") : "";
    // The further signals of a context collection, which its first row holds whole.
    if (text === "" && "cells" in row && table.header[0] === "step") continue;
    const parsed = "cells" in row ? parseJson(text, limits.jsonDepth) : refuse("", row.unreadable);
    yield {
      index: index++,
      line: row.line,
      text,
      parsed,
      fraction: "cells" in row ? row.fraction : undefined,
    };
  }
}
