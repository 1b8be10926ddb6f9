// Runs on another machine than the server. Whoever holds the key and the database can rebuild a whole
// log; that shows only against a checkpoint that someone else kept.
import { existsSync } from "node:fs";
import { rename, writeFile } from "node:fs/promises";
import { z } from "zod";
import { isRevoked, KeyDocument } from "@/lib/formats/cer/key-document";
import { parseJsonFile } from "@/lib/formats/json";
import { keysOfLog, parseCheckpoint, type Checkpoint } from "@/lib/formats/log/checkpoint";
import { isConsistent } from "@/lib/formats/log/merkle";
import { checkNote } from "@/lib/formats/log/note";
import { ConsistencyProof, decodeHashes } from "@/lib/formats/log/proof";
import { LogStatus } from "@/lib/log/schemas";
import { messageOf, StartupError } from "@/lib/server/startup-error";
import { EXIT, UsageError } from "./exit";
import { printLines, readBytes, readKeys } from "./files";

const State = z.object({ checkpoint: z.string(), keys: z.array(KeyDocument) });
type State = z.infer<typeof State>;

type Fetch = <Schema extends z.ZodType>(path: string, schema: Schema) => Promise<z.output<Schema>>;

function connect(url: string | undefined, key: string | undefined): Fetch {
  if (!url || !URL.canParse(url))
    throw new UsageError("Give the server's address with --url or ATTESTARY_URL.");
  if (!key) throw new UsageError("Set ATTESTARY_API_KEY to a key that may read the project.");
  return async (path, schema) => {
    try {
      const init = {
        headers: { authorization: `Bearer ${key}` },
        redirect: "error",
        signal: AbortSignal.timeout(30_000),
      } as const;
      const response = await fetch(new URL(path, url), init);
      const body = (await response.json()) as { message?: string };
      if (!response.ok) throw new Error(`it answered ${response.status}: ${body.message}`);
      return schema.parse(body);
    } catch (error) {
      throw new StartupError(
        `The log at ${url} could not be checked (${messageOf((error as Error).cause ?? error)}).`,
      );
    }
  };
}

async function readState(file: string): Promise<(State & { seen: Checkpoint }) | undefined> {
  if (!existsSync(file)) return undefined;
  const json = parseJsonFile(await readBytes(file));
  const state = State.safeParse(json.ok && json.value).data;
  const seen = state && parseCheckpoint(state.checkpoint);
  if (!state || !seen?.ok) throw new UsageError(`${file} is not a witness's state file.`);
  return { ...state, seen: seen.value };
}

async function writeWhole(file: string, value: object): Promise<void> {
  try {
    await writeFile(`${file}.new`, `${JSON.stringify(value, null, 2)}\n`, { flush: true });
    await rename(`${file}.new`, file);
  } catch (error) {
    throw new UsageError(`${file} cannot be written (${messageOf(error)}).`);
  }
}

async function findRewrite(seen: Checkpoint, now: Checkpoint, get: Fetch): Promise<string | undefined> {
  if (now.origin !== seen.origin) {
    throw new StartupError(
      `This is another log: ${now.origin}, not ${seen.origin}. Either the key belongs to another project, or the log was replaced or restored from a backup.`,
    );
  }
  if (now.size < seen.size) return `It had ${seen.size} entries, and now has only ${now.size}.`;
  const { hashes } = await get(`/api/v1/log/consistency?from=${seen.size}&to=${now.size}`, ConsistencyProof);
  return isConsistent(seen, now, decodeHashes(hashes))
    ? undefined
    : `Its first ${seen.size} entries are not the ones that it had.`;
}

export async function witness(flags: { state: string; url?: string; keys?: string }): Promise<void> {
  const get = connect(flags.url ?? process.env.ATTESTARY_URL, process.env.ATTESTARY_API_KEY);
  const state = await readState(flags.state);
  // Keys are taken from the server only the first time, and are then held to.
  const keys = flags.keys
    ? await readKeys(flags.keys)
    : (state?.keys ?? [await get("/.well-known/attestary.json", KeyDocument)]);

  const { checkpoint } = await get("/api/v1/log", LogStatus);
  const now = parseCheckpoint(checkpoint);
  if (
    !now.ok ||
    checkNote(
      now.value.note,
      keysOfLog(now.value.origin, keys, (key) => !isRevoked(key)),
    ) !== "valid"
  ) {
    throw new StartupError(
      "The log's checkpoint is not signed by a key that this witness trusts. If the key was rotated, pass the new key document with --keys.",
    );
  }

  const rewrite = state && (await findRewrite(state.seen, now.value, get));
  if (rewrite) {
    const evidence = `${flags.state}.conflict-${Date.now()}`;
    await writeWhole(evidence, { kept: state.checkpoint, offered: checkpoint, keys });
    console.error(
      `HISTORY WAS REWRITTEN. ${rewrite}\nBoth signed checkpoints are in ${evidence}; ${flags.state} is unchanged.`,
    );
    process.exitCode = EXIT.failure;
    return;
  }
  await writeWhole(flags.state, { checkpoint, keys } satisfies State);
  const { origin, size } = now.value;
  printLines([
    state
      ? `${origin} only grew: from ${state.seen.size} to ${size} entries.`
      : `Now watching ${origin}, from ${size} entries.`,
  ]);
}
