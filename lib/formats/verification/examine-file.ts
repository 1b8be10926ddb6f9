// A file may hold many things: a JSON array, or JSON Lines. Together they can show more than each alone.
import { snapshotOf } from "../cer/bundle";
import { breakBefore, isChained, linkOf } from "../cer/run";
import { ENVELOPE_VERSION } from "../envelope/create";
import { DEFAULT_JSON_DEPTH, isObject } from "../json";
import { readJsonItems } from "../json-items";
import { quote } from "../problems";
import { checkNamed, type Check, type Examination } from "./result";
import { asText, examineRecord, WRAPPING_DEPTH, type VerifyOptions } from "./verify";

export interface FileExamination {
  /** Never empty. */
  items: Examination[];
  /** One for each run or chain of envelopes that has several members in the file. */
  chains: Check[];
}

const isSound = ({ verification }: Examination): boolean =>
  ["verified", "intact"].includes(verification.verdict);

/** A file that holds one record twice has not broken its chain. */
function distinct(items: Examination[]): Examination[] {
  return [...new Map(items.map((item) => [item.verification.certificateHash, item])).values()];
}

function checkRuns(items: Examination[]): Check[] {
  const runs = new Map<string, ReturnType<typeof linkOf>[]>();
  for (const { record } of items) {
    const { runId } = snapshotOf(record?.hashed ?? {});
    if (!record || typeof runId !== "string") continue;
    const link = linkOf(record.whole);
    if (isChained(link)) runs.set(runId, [...(runs.get(runId) ?? []), link]);
  }
  return [...runs]
    .filter(([, links]) => links.length > 1)
    .map(([runId, links]) => {
      const steps = links.toSorted((a, b) => (a.stepIndex ?? 0) - (b.stepIndex ?? 0));
      const breaks = steps.flatMap((step, position) => breakBefore(step, steps[position - 1]) ?? []);
      const check = checkNamed("run", `Run ${quote(runId)}`);
      return breaks.length > 0
        ? check.fail(breaks.slice(0, 5).join(" "))
        : check.pass(
            `Its ${steps.length} steps follow one another. Later steps, if there are any, would not be missed.`,
          );
    });
}

function checkEnvelopeChain(items: Examination[]): Check[] {
  const envelopes = items.flatMap(({ verification, record }) => {
    const meta = record?.hashed.meta;
    const isOurs = verification.kind === "envelope" && isObject(meta) && meta.version === ENVELOPE_VERSION;
    return isOurs ? [{ hash: verification.certificateHash, parentId: meta.parentId }] : [];
  });
  const children = envelopes.filter(({ parentId }) => parentId !== undefined);
  if (envelopes.length < 2 || children.length === 0) return [];
  const hashes = new Set<unknown>(envelopes.map(({ hash }) => hash));
  const missing = children.find(({ parentId }) => !hashes.has(parentId));
  const check = checkNamed("envelopeChain", "Chain of envelopes");
  return [
    missing
      ? check.fail(`The parent ${quote(missing.parentId)} is not among the sound envelopes of this file.`)
      : check.pass("Every envelope that names a parent has that parent in this file."),
  ];
}

export function examineFile(source: string | Uint8Array, options: VerifyOptions = {}): FileExamination {
  const text = asText(source);
  // One more level for the array around the items.
  const split = text.ok
    ? readJsonItems(text.value, (options.maxDepth ?? DEFAULT_JSON_DEPTH) + WRAPPING_DEPTH + 1)
    : text;
  const texts = split.ok ? [...split.value].map((item) => item.text) : [];
  const items = (texts.length > 0 ? texts : [source]).map((item) => examineRecord(item, options));
  const sound = distinct(items.filter(isSound));
  return { items, chains: [...checkRuns(sound), ...checkEnvelopeChain(sound)] };
}
