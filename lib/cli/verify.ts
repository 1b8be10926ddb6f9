import { examineFile } from "@/lib/formats/verification/examine-file";
import type { Check, Verification } from "@/lib/formats/verification/result";
import { toAiefResult, toDetailedResult } from "@/lib/formats/verification/upstream-results";
import { noteFailure, printFailure, setExitCode } from "./client/failure";
import { describePack } from "./describe-pack";
import { EXIT, UsageError } from "./exit";
import { readBytes, readKeys } from "./files";
import { printLines } from "./terminal";

const MARKS = { pass: "ok  ", fail: "FAIL", skipped: "--  " };

interface VerifyFlags {
  keys?: string;
  json?: boolean;
  maxAge?: string;
  creator?: string;
}

const describeCheck = ({ status, title, detail }: Check): string => `  ${MARKS[status]} ${title}: ${detail}`;

function describe(name: string, result: Verification): string[] {
  return [
    `${name}: ${result.verdict}`,
    `  ${result.summary}`,
    ...result.checks.map(describeCheck),
    ...(result.hidden.length > 0 ? [`  Hidden in this copy: ${result.hidden.join(", ")}`] : []),
    ...(result.unprotected.length > 0 ? [`  Covered by no hash: ${result.unprotected.join(", ")}`] : []),
    ...result.warnings.map((warning) => `  Warning: ${warning}`),
  ];
}

async function verifyAll(files: string[], flags: VerifyFlags): Promise<void> {
  if (flags.maxAge !== undefined && !/^\d+$/.test(flags.maxAge))
    throw new UsageError("--max-age must be a whole number of seconds.");
  const envelopePolicy = {
    maxAge: flags.maxAge ? Number(flags.maxAge) * 1000 : undefined,
    expectedCreator: flags.creator,
  };
  const trusted = flags.keys === undefined ? undefined : await readKeys(flags.keys);
  const passing = trusted ? ["verified"] : ["verified", "intact"];

  for (const file of files) {
    const bytes = await readBytes(file).catch((thrown: unknown) => {
      const failure = noteFailure(thrown);
      printFailure(flags.json ? { file, ...failure } : failure, flags.json);
    });
    if (!bytes) continue;
    const { items, chains } = examineFile(bytes, { trusted, envelopePolicy });
    if (
      (flags.maxAge ?? flags.creator) !== undefined &&
      items.some(({ verification }) => !["envelope", "pack", null].includes(verification.kind))
    ) {
      throw new UsageError(
        `--max-age and --creator apply only to envelopes and packs, and ${file} holds something else.`,
      );
    }
    for (const [index, { verification, pack }] of items.entries()) {
      const others = { detailed: toDetailedResult(verification), aief: toAiefResult(verification, chains) };
      if (flags.json) console.log(JSON.stringify({ file, index, ...verification, chains, ...others }));
      else printLines(describe(items.length > 1 ? `${file} #${index + 1}` : file, verification));
      if (pack && !flags.json && verification.verdict !== "failed") printLines(describePack(pack));
    }
    if (chains.length > 0 && !flags.json)
      printLines([`${file}, taken together:`, ...chains.map(describeCheck)]);
    const isSound =
      items.every(({ verification }) => passing.includes(verification.verdict)) &&
      chains.every(({ status }) => status !== "fail");
    if (!isSound) setExitCode(EXIT.failure);
  }
}

export function verify(files: string[], flags: VerifyFlags): Promise<void> {
  return verifyAll(files, flags).catch((thrown: unknown) => printFailure(noteFailure(thrown), flags.json));
}
