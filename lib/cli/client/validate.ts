import { tmpdir } from "node:os";
import { readSettings } from "@/lib/server/settings";
import { validateFile } from "@/lib/signals/import/validate-file";
import { importOptions, reportOnFiles } from "./file-reports";

export async function validate(files: string[], flags: { json?: boolean; strict?: boolean }): Promise<void> {
  const options = importOptions(flags);
  // Of the server's settings only its limits apply, so a fault in another must not get in the way.
  const variables = Object.entries(process.env).filter(([name]) => name.startsWith("ATTESTARY_MAX_"));
  const run = { limits: readSettings({}, Object.fromEntries(variables)).limits, scratchDir: tmpdir() };
  await reportOnFiles(files, {
    ...flags,
    process: ({ content }, onReject) => validateFile(run, content, options, { onReject, onProgress() {} }),
    summarise: ({ accepted, rejectedCount }) => `${accepted} valid, ${rejectedCount} invalid`,
  });
}
