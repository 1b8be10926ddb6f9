import { existsSync } from "node:fs";
import { text } from "node:stream/consumers";
import { z } from "zod";
import { createKey } from "@/lib/access/create-key";
import { createUser } from "@/lib/access/create-user";
import { accessAsOperator } from "@/lib/access/project-access";
import { CreateKeyInput, CreateUserInput, Slug } from "@/lib/access/schemas";
import type { ProjectAccess, StoreContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import type { Installation } from "@/lib/server/installation";
import { readStoreSettings } from "@/lib/server/settings";
import { withStore } from "./with-store";

interface ProjectFlags {
  project: string;
  role: string;
  dataDir?: string;
}

async function asOperator(
  flags: ProjectFlags,
  { root }: Installation,
  work: (context: StoreContext & ProjectAccess) => Promise<void>,
): Promise<void> {
  parseInput(z.object({ project: Slug }), flags);
  const settings = readStoreSettings(flags, process.env);
  // A mistyped --data-dir would otherwise give a key to a store that no server uses.
  if (!settings.databaseUrl && !existsSync(settings.dataDir))
    console.error(`Creating a new store in ${settings.dataDir}`);
  await withStore(settings, root, async (store) =>
    work({ ...store, ...(await accessAsOperator(store, flags.project)) }),
  );
}

export async function keyCreate(flags: ProjectFlags, installation: Installation): Promise<void> {
  // Checked first, so that a slip does not leave a new, empty project behind.
  const input = parseInput(CreateKeyInput, flags);
  await asOperator(flags, installation, async (context) =>
    console.log((await createKey(context, input)).key),
  );
}

export async function userCreate(flags: ProjectFlags, installation: Installation): Promise<void> {
  const password = (await text(process.stdin)).replace(/\r?\n$/, "");
  const input = parseInput(CreateUserInput, { ...flags, password });
  await asOperator(flags, installation, async (context) => {
    const { email, existed } = await createUser(context, input);
    console.log(`${email} has the role ${input.role} in ${context.project.slug}.`);
    if (existed) console.error("The account already existed, so its password is unchanged.");
  });
}
