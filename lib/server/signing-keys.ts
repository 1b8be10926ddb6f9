import { existsSync, readFileSync, statSync } from "node:fs";
import { rename, writeFile } from "node:fs/promises";
import { generateKeyFile, KeyFile } from "@/lib/records/key-file";
import { createNode, type AttestationNode } from "@/lib/records/node";
import { installedVersion } from "./installation";
import { ensureSecret, secretPath } from "./secrets";
import type { StoreSettings } from "./settings";
import { StartupError } from "./startup-error";

const FILE = "signing-keys.json";
const SETTING = "ATTESTARY_SIGNING_KEYS";

/** `keys` are saved only where there are none. */
export async function ensureSigningKeys(
  { dataDir, signingKeys }: StoreSettings,
  keys?: KeyFile,
): Promise<void> {
  if (!signingKeys) await ensureSecret(dataDir, FILE, () => JSON.stringify(keys ?? generateKeyFile()));
}

export function hasKeyFile({ dataDir }: StoreSettings): boolean {
  return existsSync(secretPath(dataDir, FILE));
}

export function readSigningKeys({ dataDir, signingKeys }: StoreSettings): KeyFile {
  const path = secretPath(dataDir, FILE);
  if (!signingKeys && !existsSync(path)) {
    throw new StartupError(
      `There are no signing keys in ${dataDir}; give the server's --data-dir, or set ${SETTING}.`,
    );
  }
  try {
    const file = KeyFile.parse(JSON.parse(signingKeys ?? readFileSync(path, "utf8")));
    createNode(file, "");
    return file;
  } catch {
    // The cause is left out, because a parser's message could quote the private key.
    throw new StartupError(
      `The signing keys in ${signingKeys ? SETTING : path} are damaged or cannot be read; restore them.`,
    );
  }
}

/** The file is replaced whole, so a running server never reads half of it. */
export async function writeSigningKeys(dataDir: string, file: KeyFile): Promise<void> {
  const path = secretPath(dataDir, FILE);
  await writeFile(`${path}.new`, `${JSON.stringify(file)}\n`, { mode: 0o600, flush: true });
  await rename(`${path}.new`, path);
}

/** Follows the file, so that a rotation or a revocation takes effect without a restart. */
export function openNode(settings: StoreSettings, root: string): AttestationNode {
  const version = installedVersion(root);
  const stampOfFile = (): string => {
    const file = settings.signingKeys
      ? undefined
      : statSync(secretPath(settings.dataDir, FILE), { throwIfNoEntry: false });
    return `${file?.ino} ${file?.mtimeMs}`;
  };
  const load = (stamp: string): { stamp: string; node: AttestationNode } => ({
    stamp,
    node: createNode(readSigningKeys(settings), version),
  });

  let loaded = load(stampOfFile());
  const current = (): AttestationNode => {
    const stamp = stampOfFile();
    if (stamp !== loaded.stamp) loaded = load(stamp);
    return loaded.node;
  };
  return {
    get signer() {
      return current().signer;
    },
    get envelopeKey() {
      return current().envelopeKey;
    },
    get keyDocument() {
      return current().keyDocument;
    },
  };
}
