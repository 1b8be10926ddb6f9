// The one entry point: it reads the text, tells what kind of thing it holds, and hands it to that kind's checks.
import type { KeyDocument } from "../cer/key-document";
import { PROJECT_BUNDLE_TYPE } from "../cer/project-bundle";
import type { EnvelopePolicy } from "../envelope/verify";
import { PACK_TYPE } from "../evidence/pack";
import { DEFAULT_JSON_DEPTH, isObject, parseJson, type JsonObject } from "../json";
import { findAmbiguities } from "../json-ambiguities";
import { TLOG_PROOF_HEADER } from "../log/proof";
import { describeProblem, kindOf, type Parsed } from "../problems";
import { decodeText } from "../text";
import { examineEnvelope } from "./examine-envelope";
import { examinePack } from "./examine-pack";
import { examineProject } from "./examine-project";
import { examineProofOnly, examineTlogProof, PROOF_ONLY_TYPE } from "./examine-proof";
import { examineBundle } from "./examine-record";
import { conclude, malformed, type Examination, type Verification } from "./result";
import { unwrap } from "./unwrap";

export interface VerifyOptions {
  /** The nodes whose signatures count. */
  trusted?: readonly KeyDocument[] | undefined;
  /** Of the record itself. */
  maxDepth?: number;
  envelopePolicy?: EnvelopePolicy;
  /** A pack inside a pack is not opened. */
  isInPack?: boolean;
}

/** Either mark is enough, so that an edit to one still gets a report on the parts. */
function isPack({ payload, meta }: JsonObject): boolean {
  return (
    (isObject(payload) && payload.type === PACK_TYPE) || (isObject(meta) && meta.contentType === PACK_TYPE)
  );
}

/** As in `{bundle: {cer: …}}`. */
export const WRAPPING_DEPTH = 2;

export function asText(source: string | Uint8Array): Parsed<string> {
  return typeof source === "string" ? { ok: true, value: source } : decodeText(source);
}

/** Takes text or a file's bytes, not a parsed value, because some edits show only in the text. */
export function examineRecord(source: string | Uint8Array, options: VerifyOptions = {}): Examination {
  const { trusted = [], maxDepth = DEFAULT_JSON_DEPTH, envelopePolicy } = options;
  const text = asText(source);
  if (!text.ok) return malformed(text.problems.map(describeProblem).join(" "));
  if (text.value.startsWith(TLOG_PROOF_HEADER)) return examineTlogProof(text.value, trusted);

  const parsed = parseJson(text.value, maxDepth + WRAPPING_DEPTH);
  if (!parsed.ok) return malformed(parsed.problems.map(describeProblem).join(" "));
  if (!isObject(parsed.value))
    return malformed(`A record must be a JSON object, but this is ${kindOf(parsed.value)}.`);

  const reading = { trusted, envelopePolicy, ambiguities: findAmbiguities(text.value) };
  const file = unwrap(parsed.value);
  const { bundle } = file;
  if (bundle.bundleType === PROJECT_BUNDLE_TYPE) return examineProject(file, reading);
  if (bundle.bundleType === PROOF_ONLY_TYPE) return examineProofOnly(file, reading);
  if (bundle.bundleType !== undefined) return examineBundle(file, reading);
  if (isPack(bundle) && !options.isInPack) {
    return examinePack(bundle, reading, (part) => examineRecord(part, { trusted, maxDepth, isInPack: true }));
  }
  if ("_signature" in bundle) return examineEnvelope(file, reading);
  if ("signatures" in bundle && "references" in bundle) {
    const summary = "This is another signed format than a signed envelope, and cannot be checked here.";
    return { verification: conclude({ verdict: "unsupported", summary }) };
  }
  return malformed("This is neither a record nor a signed envelope: it has no bundleType and no _signature.");
}

export function verifyRecord(source: string | Uint8Array, options?: VerifyOptions): Verification {
  return examineRecord(source, options).verification;
}
