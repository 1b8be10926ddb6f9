import { createHash, randomUUID } from "node:crypto";
import { createReadStream, createWriteStream } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import type { ServerContext } from "@/lib/core/context";
import { tooLarge } from "@/lib/core/limits";

const HEAD_BYTES = 64 * 1024;

export interface SpooledFile {
  path: string;
  size: number;
  sha256: string;
  /** Enough of the start to recognise the format. */
  head: Uint8Array;
}

/** Parks an upload on disk while `work` runs: rows take their ids from the hash of the whole file. */
export async function withSpooledFile<Result>(
  { scratchDir, limits }: Pick<ServerContext, "scratchDir" | "limits">,
  content: AsyncIterable<Uint8Array>,
  work: (file: SpooledFile) => Promise<Result>,
): Promise<Result> {
  const path = join(scratchDir, `import-${randomUUID()}`);
  const hash = createHash("sha256");
  let size = 0;

  async function* measured(): AsyncGenerator<Uint8Array> {
    for await (const chunk of content) {
      size += chunk.length;
      if (size > limits.importBytes) throw tooLarge("The file", limits, "importBytes");
      hash.update(chunk);
      yield chunk;
    }
  }

  try {
    await pipeline(measured, createWriteStream(path, { mode: 0o600 }));
    const head = await buffer(createReadStream(path, { end: HEAD_BYTES - 1 }));
    return await work({ path, size, sha256: hash.digest("hex"), head });
  } finally {
    await rm(path, { force: true });
  }
}
