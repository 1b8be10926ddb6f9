// Runs on another machine than the server. Whoever holds the key and the database can rebuild a whole
// log; that shows only against a checkpoint that someone else kept.
import { existsSync } from "node:fs";
import { z } from "zod";
import { isRevoked, KeyDocument } from "@/lib/formats/cer/key-document";
import { parseJsonFile } from "@/lib/formats/json";
import { keysOfLog, parseCheckpoint, type Checkpoint } from "@/lib/formats/log/checkpoint";
import { isConsistent } from "@/lib/formats/log/merkle";
import { checkNote } from "@/lib/formats/log/note";
import { ConsistencyProof, decodeHashes } from "@/lib/formats/log/proof";
import { LogStatus } from "@/lib/log/schemas";
import { StartupError } from "@/lib/server/startup-error";
import { EXIT, UsageError } from "../exit";
import { readBytes, readKeys, writeWhole } from "../files";
import { printLines } from "../terminal";
import { Remote, type RemoteFlags } from "./remote";

const State = z.object({ checkpoint: z.string(), keys: z.array(KeyDocument) });
type State = z.infer<typeof State>;

const TIMEOUT_MS = 30_000;

async function ask<Schema extends z.ZodType>(
  remote: Remote,
  path: string,
  schema: Schema,
): Promise<z.output<Schema>> {
  const answer = schema.safeParse(await remote.json(path, { signal: AbortSignal.timeout(TIMEOUT_MS) }));
  if (answer.success) return answer.data;
  throw new StartupError(`The log could not be checked: ${remote.url} does not answer as Attestary does.`);
}

async function readState(file: string): Promise<(State & { seen: Checkpoint }) | undefined> {
  if (!existsSync(file)) return undefined;
  const json = parseJsonFile(await readBytes(file));
  const state = State.safeParse(json.ok && json.value).data;
  const seen = state && parseCheckpoint(state.checkpoint);
  if (!state || !seen?.ok) throw new UsageError(`${file} is not a witness's state file.`);
  return { ...state, seen: seen.value };
}

async function save(file: string, value: object): Promise<void> {
  await writeWhole(file, [Buffer.from(`${JSON.stringify(value, null, 2)}\n`)]);
}

async function findRewrite(seen: Checkpoint, now: Checkpoint, remote: Remote): Promise<string | undefined> {
  if (now.origin !== seen.origin) {
    throw new StartupError(
      `This is another log: ${now.origin}, not ${seen.origin}. Either the key belongs to another project, or the log was replaced or restored from a backup.`,
    );
  }
  if (now.size < seen.size) return `It had ${seen.size} entries, and now has only ${now.size}.`;
  const { hashes } = await ask(
    remote,
    `/api/v1/log/consistency?from=${seen.size}&to=${now.size}`,
    ConsistencyProof,
  );
  return isConsistent(seen, now, decodeHashes(hashes))
    ? undefined
    : `Its first ${seen.size} entries are not the ones that it had.`;
}

export async function witness(flags: RemoteFlags & { state: string; keys?: string }): Promise<void> {
  const remote = new Remote(flags);
  const state = await readState(flags.state);
  // Keys are taken from the server only the first time, and are then held to.
  const keys = flags.keys
    ? await readKeys(flags.keys)
    : (state?.keys ?? [await ask(remote, "/.well-known/attestary.json", KeyDocument)]);

  const { checkpoint } = await ask(remote, "/api/v1/log", LogStatus);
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

  const rewrite = state && (await findRewrite(state.seen, now.value, remote));
  if (rewrite) {
    const evidence = `${flags.state}.conflict-${Date.now()}`;
    await save(evidence, { kept: state.checkpoint, offered: checkpoint, keys });
    console.error(
      `HISTORY WAS REWRITTEN. ${rewrite}\nBoth signed checkpoints are in ${evidence}; ${flags.state} is unchanged.`,
    );
    process.exitCode = EXIT.failure;
    return;
  }
  await save(flags.state, { checkpoint, keys } satisfies State);
  const { origin, size } = now.value;
  printLines([
    state
      ? `${origin} only grew: from ${state.seen.size} to ${size} entries.`
      : `Now watching ${origin}, from ${size} entries.`,
  ]);
}
