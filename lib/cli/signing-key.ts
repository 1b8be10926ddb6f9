import { revokeSigningKey, rotateKey, type KeyFile } from "@/lib/records/key-file";
import { readStoreSettings, type Flags } from "@/lib/server/settings";
import { readSigningKeys, writeSigningKeys } from "@/lib/server/signing-keys";

function describe({ nodeId, keys }: KeyFile): string {
  const lines = keys.map(({ kid, createdAt, retiredAt, revokedAt }) => {
    const state = revokedAt ? `revoked ${revokedAt}` : retiredAt ? `retired ${retiredAt}` : "active";
    return `  ${kid}  created ${createdAt}  ${state}`;
  });
  return [nodeId, ...lines].join("\n");
}

async function change(flags: Flags, edit: (file: KeyFile) => KeyFile): Promise<void> {
  const settings = readStoreSettings(flags, process.env);
  const changed = edit(readSigningKeys(settings));
  if (settings.signingKeys) {
    console.error(
      "Nothing has changed yet. Set ATTESTARY_SIGNING_KEYS to this value on every server, and restart them:",
    );
    console.log(JSON.stringify(changed));
    return;
  }
  await writeSigningKeys(settings.dataDir, changed);
  console.log(describe(changed));
}

export function list(flags: Flags): void {
  console.log(describe(readSigningKeys(readStoreSettings(flags, process.env))));
}

export const rotate = (flags: Flags): Promise<void> => change(flags, rotateKey);

export const revoke = (kid: string, flags: Flags): Promise<void> =>
  change(flags, (file) => revokeSigningKey(file, kid));
