import { existsSync, readFileSync } from "node:fs";
import { driverError } from "@/db/errors";
import { DamagedBackup, openArchive, type Archive, type Manifest } from "@/lib/backup/archive";
import { loadBackup } from "@/lib/backup/load-backup";
import { writeBackup } from "@/lib/backup/write-backup";
import type { StoreContext } from "@/lib/core/context";
import { isAppError } from "@/lib/core/errors";
import { KeyFile } from "@/lib/records/key-file";
import type { Installation } from "@/lib/server/installation";
import { ensureSecret, secretPath } from "@/lib/server/secrets";
import { readSettings, type Settings } from "@/lib/server/settings";
import { ensureSigningKeys, hasKeyFile, openNode, readSigningKeys } from "@/lib/server/signing-keys";
import { messageOf, StartupError } from "@/lib/server/startup-error";
import { UsageError } from "./exit";
import { printLines } from "./terminal";
import { withStore } from "./with-store";

const SESSION_SECRET = "session-secret";

function readSecrets(settings: Settings): Pick<Manifest, "signingKeys" | "sessionSecret"> {
  const path = secretPath(settings.dataDir, SESSION_SECRET);
  return {
    signingKeys: JSON.stringify(readSigningKeys(settings)),
    sessionSecret:
      settings.sessionSecret ?? (existsSync(path) ? readFileSync(path, "utf8").trim() : undefined),
  };
}

export async function backup(
  file: string,
  flags: { dataDir?: string },
  { root }: Installation,
): Promise<void> {
  const settings = readSettings(flags, process.env);
  // First, so that a mistyped folder is refused instead of being given an empty store to back up.
  readSigningKeys(settings);
  if (existsSync(file)) throw new UsageError(`${file} exists already; choose another name.`);
  await withStore(settings, root, (store) =>
    writeBackup(store, file, () => readSecrets(settings)).catch((error: unknown) => {
      throw new StartupError(`The backup was not written: ${messageOf(driverError(error))}.`);
    }),
  );
  printLines([`Backed up to ${file}. It holds the private signing keys and all content, unencrypted.`]);
}

/** Keys that are in place stay, if they are this node's: a later rotation or revocation must not be undone. */
function checkKeys(settings: Settings, saved: KeyFile): void {
  if (!settings.signingKeys && !hasKeyFile(settings)) return;
  const present = readSigningKeys(settings);
  if (
    present.nodeId === saved.nodeId &&
    saved.keys.every(({ kid }) => present.keys.some((key) => key.kid === kid))
  )
    return;
  const place = settings.signingKeys ? "ATTESTARY_SIGNING_KEYS" : settings.dataDir;
  throw new StartupError(`${place} holds other signing keys than the backup. Restore into a new --data-dir.`);
}

async function restoreInto(
  settings: Settings,
  root: string,
  archive: Archive,
  continueLogs: boolean,
): Promise<void> {
  const { signingKeys, sessionSecret, migrations } = archive.manifest;
  const keys = KeyFile.parse(JSON.parse(signingKeys));
  checkKeys(settings, keys);
  const load = async ({ db }: StoreContext): Promise<void> => {
    await ensureSigningKeys(settings, keys);
    if (sessionSecret) await ensureSecret(settings.dataDir, SESSION_SECRET, () => sessionSecret);
    await loadBackup({ db, node: openNode(settings, root) }, archive, { continueLogs });
  };
  await withStore(settings, root, load, migrations);
}

export async function restore(
  file: string,
  flags: { dataDir?: string; continueLogs?: boolean },
  { root }: Installation,
): Promise<void> {
  const settings = readSettings(flags, process.env);
  try {
    const archive = await openArchive(file);
    await restoreInto(settings, root, archive, flags.continueLogs ?? false);
    printLines([
      `Restored the backup of ${archive.manifest.createdAt}.`,
      flags.continueLogs
        ? "Each log continues under its name. If the old server wrote anything after the backup, or ever runs again, they have forked."
        : "Each log continues under a new name, because entries made after the backup are gone. Earlier proofs still hold; witnesses must start again.",
      "Keys, members and links that were revoked after the backup are valid again, and what was erased since is back.",
    ]);
  } catch (error) {
    if (error instanceof StartupError || isAppError(error)) throw error;
    const cause =
      error instanceof DamagedBackup
        ? `${file} cannot be read: ${error.message}`
        : messageOf(driverError(error));
    throw new StartupError(`The backup was not restored, because ${cause}.`);
  }
}
