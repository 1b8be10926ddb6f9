import { text } from "node:stream/consumers";
import { z } from "zod";
import { createKey } from "@/lib/access/create-key";
import { createUser } from "@/lib/access/create-user";
import { resetPasswordAsOperator } from "@/lib/access/passwords";
import { accessAsOperator } from "@/lib/access/project-access";
import { CreateKeyInput, CreateUserInput, ResetPasswordInput, Slug } from "@/lib/access/schemas";
import type { AuditContext } from "@/lib/audit/record-audit";
import type { ProjectAccess, StoreContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import type { Installation } from "@/lib/server/installation";
import { readStoreSettings, type StoreSettings } from "@/lib/server/settings";
import { hasKeyFile, openNode } from "@/lib/server/signing-keys";
import { hasStore, requireStore, withStore } from "./with-store";

interface ProjectFlags {
  project: string;
  role: string;
  dataDir?: string;
}

/**
 * Only keys that are surely the server's: others would start a log that the server cannot continue.
 * Without them, the server logs the command's audit events a little later.
 */
function serversNode(settings: StoreSettings, root: string): AuditContext["node"] {
  const areTheServers = settings.signingKeys ?? (!settings.databaseUrl && hasKeyFile(settings));
  return areTheServers ? openNode(settings, root) : undefined;
}

const readPassword = async (): Promise<string> => (await text(process.stdin)).replace(/\r?\n$/, "");

async function asOperator(
  flags: ProjectFlags,
  { root }: Installation,
  work: (context: StoreContext & ProjectAccess & AuditContext) => Promise<void>,
): Promise<void> {
  parseInput(z.object({ project: Slug }), flags);
  const settings = readStoreSettings(flags, process.env);
  // A mistyped --data-dir would otherwise give a key to a store that no server uses.
  if (!hasStore(settings)) console.error(`Creating a new store in ${settings.dataDir}`);
  await withStore(settings, root, async (store) =>
    work({ ...store, node: serversNode(settings, root), ...(await accessAsOperator(store, flags.project)) }),
  );
}

export async function keyCreate(flags: ProjectFlags, installation: Installation): Promise<void> {
  // Checked first, so that a slip does not leave a new, empty project behind.
  parseInput(CreateKeyInput, flags);
  await asOperator(flags, installation, async (context) =>
    console.log((await createKey(context, flags)).key),
  );
}

export async function userCreate(flags: ProjectFlags, installation: Installation): Promise<void> {
  const input = parseInput(CreateUserInput, { ...flags, password: await readPassword() });
  await asOperator(flags, installation, async (context) => {
    const { email, existed } = await createUser(context, input);
    console.log(`${email} has the role ${input.role} in ${context.project.slug}.`);
    if (existed) console.error("The account already existed, so its password is unchanged.");
  });
}

export async function userResetPassword(flags: { dataDir?: string }, { root }: Installation): Promise<void> {
  const input = parseInput(ResetPasswordInput, { ...flags, password: await readPassword() });
  const settings = readStoreSettings(flags, process.env);
  requireStore(settings);
  await withStore(settings, root, async (store) => {
    const { email } = await resetPasswordAsOperator({ ...store, node: serversNode(settings, root) }, input);
    console.log(`${email} has a new password, and is signed out everywhere.`);
  });
}
