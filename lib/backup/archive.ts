// A backup is a gzip of frames: a letter, four bytes of length, and that many bytes.
import { createReadStream } from "node:fs";
import { createGunzip } from "node:zlib";
import { z } from "zod";

export const BACKUP_FORMAT = "attestary.backup.v1";

export const Manifest = z.object({
  format: z.literal(BACKUP_FORMAT),
  createdAt: z.string(),
  /** When each migration that the store had was written, which is how Drizzle names them. */
  migrations: z.array(z.number()),
  signingKeys: z.string(),
  sessionSecret: z.string().optional(),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
});
export type Manifest = z.infer<typeof Manifest>;

/** The manifest comes first. Then, for each of its tables in order, any number of `rows` and one `end`. */
const KINDS = { manifest: "M", rows: "R", end: "E" } as const;
type Kind = keyof typeof KINDS;

const HEAD_BYTES = 5;
const LARGEST_FRAME = 16 * 1024 * 1024;

export class DamagedBackup extends Error {}

export function* frames(kind: Kind, content: Buffer = Buffer.alloc(0)): Generator<Buffer> {
  let from = 0;
  do {
    const part = content.subarray(from, (from += LARGEST_FRAME));
    const head = Buffer.alloc(HEAD_BYTES, KINDS[kind]);
    head.writeUInt32BE(part.length, 1);
    yield Buffer.concat([head, part]);
  } while (from < content.length);
}

async function* readFrames(path: string): AsyncGenerator<{ letter: string; content: Buffer }> {
  const gunzip = createGunzip({ chunkSize: 1 << 20 });
  const file = createReadStream(path).on("error", (error) => gunzip.destroy(error));
  let held = Buffer.alloc(0);
  try {
    for await (const chunk of file.pipe(gunzip) as AsyncIterable<Buffer>) {
      held = Buffer.concat([held, chunk]);
      while (held.length >= HEAD_BYTES) {
        const length = held.readUInt32BE(1);
        if (length > LARGEST_FRAME) throw new Error("it is not a backup");
        if (held.length < HEAD_BYTES + length) break;
        yield {
          letter: held.toString("latin1", 0, 1),
          content: held.subarray(HEAD_BYTES, HEAD_BYTES + length),
        };
        held = held.subarray(HEAD_BYTES + length);
      }
    }
  } catch (error) {
    throw new DamagedBackup((error as Error).message);
  } finally {
    file.destroy();
  }
}

export interface Archive {
  manifest: Manifest;
  /** The rows of the next table. */
  nextTable(): AsyncGenerator<Buffer>;
  /** Reads to the end, where gzip's checksum is. */
  finish(): Promise<void>;
}

export async function openArchive(path: string): Promise<Archive> {
  const reader = readFrames(path);
  const { value: first } = await reader.next();
  let manifest: Manifest;
  try {
    manifest = Manifest.parse(JSON.parse(String(first?.content)));
  } catch {
    // The cause is left out, because a parser's message could quote the private keys.
    throw new DamagedBackup("it does not start as a backup that this version can read");
  }
  return {
    manifest,
    async *nextTable() {
      for (;;) {
        const { done, value } = await reader.next();
        if (done) throw new DamagedBackup("it is cut short");
        if (value.letter === KINDS.end) return;
        yield value.content;
      }
    },
    async finish() {
      if (!(await reader.next()).done) throw new DamagedBackup("it holds more than its manifest lists");
    },
  };
}
