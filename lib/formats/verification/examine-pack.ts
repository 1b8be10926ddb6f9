// An evidence pack, layer by layer: its parts, its signature, its place in the log, then each record and sign-off.
import { z } from "zod";
import { CanonicalizationError, hashCanonical } from "../cer/canonical";
import { PACK_TYPE, PackPayload, PART_LISTS, partText, partValue, type PartList } from "../evidence/pack";
import { isObject, type JsonObject } from "../json";
import { describeProblem, parseWith, quote } from "../problems";
import { SpanDetail } from "../traces/span-views";
import { examineLoggedEnvelope } from "./examine-logged";
import { examineReviews } from "./examine-reviews";
import type { Reading } from "./reading";
import { checkNamed, conclude, structure, type Check, type Examination, type PackContents } from "./result";

const CODE = "PACK_PART_CHANGED";
const MOST_NAMED = 5;

const PARTS: Record<PartList, { noun: string; title: string; name: (part: JsonObject) => unknown }> = {
  spans: { noun: "Span", title: "Spans", name: ({ spanId }) => spanId },
  records: {
    noun: "Record",
    title: "Records",
    name: (part) => (isObject(part.cer) ? part.cer : part).certificateHash,
  },
  signals: { noun: "Signal", title: "Signals", name: ({ content }) => isObject(content) && content.id },
  reviews: { noun: "Sign-off", title: "Sign-offs", name: () => undefined },
};

function label(list: PartList, index: number, part: unknown): string {
  const value = partValue(part);
  const name = isObject(value) && PARTS[list].name(value);
  const shown = typeof name === "string" && /^[\w:.-]{1,80}$/.test(name) ? name : name && quote(name);
  return `${PARTS[list].noun} ${shown || index + 1} (payload.${list}.${index})`;
}

function matches(part: unknown, digest: string | undefined): boolean {
  try {
    return hashCanonical(part) === digest;
  } catch (error) {
    if (error instanceof CanonicalizationError) return false;
    throw error;
  }
}

/** `faultOf` says what is wrong inside a part, which tells more than that it was changed. */
function checkList(
  payload: PackPayload,
  list: PartList,
  faultOf: (index: number) => string | null | undefined,
): Check {
  const [parts, digests] = [payload[list], payload.digests[list]];
  const { title } = PARTS[list];
  const check = checkNamed(list, title);
  if (parts.length !== digests.length) {
    return check.fail(
      `${title} were added or removed: there are ${parts.length}, and ${digests.length} were signed.`,
      CODE,
    );
  }
  const faults = parts.flatMap((part, index) => {
    const inner = faultOf(index);
    const state = matches(part, digests[index]) ? inner && "fails" : "was changed";
    return state ? [`${label(list, index, part)} ${state}.${inner ? ` ${inner}` : ""}`] : [];
  });
  if (faults.length > 0) return check.fail(faults.slice(0, MOST_NAMED).join(" "), CODE);
  return parts.length === 0
    ? check.skip("The pack holds none.")
    : check.pass(`${parts.length}, each as it was packed.`);
}

function checkSigners(records: Examination[]): Check[] {
  const check = checkNamed("recordSigners", "Records' own receipts");
  const unvouched = records.filter(({ verification }) => verification.verdict !== "verified").length;
  if (records.length === 0 || records.some(({ verification }) => verification.verdict === "failed"))
    return [];
  return [
    unvouched === 0
      ? check.pass("Every record's hashes, receipt and log proof hold.")
      : check.skip(`${unvouched} of ${records.length} have no receipt from a key that is trusted here.`),
  ];
}

const Trace = z.looseObject({ traceId: z.string(), name: z.string() });

/** `examineText` is the verifier's entry point, handed in because it is also what calls this. */
export function examinePack(
  whole: JsonObject,
  reading: Reading,
  examineText: (text: string) => Examination,
): Examination {
  const identity = { kind: "pack", bundleType: PACK_TYPE } as const;
  const parsed = parseWith(PackPayload, whole.payload, ["payload"]);
  if (!parsed.ok) {
    const checks = [
      structure.fail(`The pack is malformed: ${parsed.problems.map(describeProblem).join("; ")}.`),
    ];
    return { verification: conclude({ verdict: "failed", summary: "", checks, ...identity }) };
  }

  const payload = parsed.value;
  const trace = Trace.safeParse(partValue(payload.trace)).data;
  const spans = payload.spans.map((part) => SpanDetail.safeParse(partValue(part)).data);
  const records = payload.records.map((part) => examineText(partText(part)));
  const reviews = examineReviews(payload.reviews.map(partValue), reading.trusted);
  const faultIn: Record<PartList, (index: number) => string | null | undefined> = {
    spans: (index) => (spans[index] ? null : "It is malformed."),
    records: (index) =>
      records[index]?.verification.verdict === "failed" ? records[index].verification.summary : null,
    signals: () => null,
    reviews: (index) => reviews[index]?.fault,
  };
  const summary = checkNamed("trace", "Trace");
  const parts = [
    trace && matches(payload.trace, payload.digests.trace)
      ? summary.pass(`The pack is of trace ${quote(trace.traceId)}.`)
      : summary.fail("The trace's summary (payload.trace) was changed.", CODE),
    ...PART_LISTS.map((list) => checkList(payload, list, faultIn[list])),
  ];

  const { ok, code, ...envelope } = examineLoggedEnvelope(whole, "pack", reading);
  const verification = conclude({
    ...envelope,
    ...identity,
    ...(envelope.verdict === "verified" && {
      summary: "A trusted key signed this very pack and logged it, and every part of it holds.",
    }),
    // The parts come first, because the first failure becomes the summary and should name the part.
    checks: [...parts, ...checkSigners(records), ...envelope.checks],
  });
  const contents: PackContents = {
    project: payload.project,
    clearance: payload.clearance,
    trace: { traceId: trace?.traceId ?? "", name: trace?.name ?? "" },
    spans: spans.filter((span) => span !== undefined),
    records,
    signals: payload.signals.map(partValue),
    reviews,
  };
  return { verification, pack: contents };
}
