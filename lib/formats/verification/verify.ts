import { unprotectedMembers } from "../cer/coverage";
import type { KeyDocument } from "../cer/key-document";
import { DEFAULT_JSON_DEPTH, isObject, parseJson, type JsonObject } from "../json";
import { findAmbiguities } from "../json-ambiguities";
import { describeProblem, kindOf, quote, type Parsed, type Problem } from "../problems";
import { decodeText } from "../text";
import { checkIntegrity, type Integrity } from "./integrity";
import { checkNamed, type CheckResult, type Verdict, type Verification } from "./result";
import { checkSignatures, receiptClaims } from "./signatures";
import { unwrap } from "./unwrap";

export interface VerifyOptions {
  /** The nodes whose signatures count. */
  trusted?: KeyDocument[];
  /** Of the record itself. */
  maxDepth?: number;
}

/** As in `{bundle: {cer: …}}`. */
export const WRAPPING_DEPTH = 2;

/** A verdict with the record that it is about, for those who go on to show or store it. */
export interface Examination {
  verification: Verification;
  record?: ExaminedRecord;
}

export interface ExaminedRecord {
  /** The members that the certificate hash covers, and no others. */
  hashed: JsonObject;
  /** What the receipt says, whether or not its signature holds. */
  receipt: JsonObject;
}

const reading = checkNamed("text", "Unambiguous text");

function unreadable(problems: Problem[]): Examination {
  const reason = problems.map(describeProblem).join(" ");
  const verification: Verification = {
    verdict: "failed",
    summary: reason,
    ok: false,
    code: "SCHEMA_ERROR",
    checks: [{ id: "structure", title: "Structure", status: "fail", detail: reason }],
    unprotected: [],
    hidden: [],
    warnings: [],
    bundleType: null,
    certificateHash: null,
    computedCertificateHash: null,
  };
  return { verification };
}

function checkReading(duplicateKeys: string[], contradictions: string[]): CheckResult {
  const twice =
    duplicateKeys.length > 0 ? [`The text has ${duplicateKeys.map(quote).join(", ")} twice.`] : [];
  const faults = [...twice, ...contradictions];
  return faults.length === 0
    ? reading.pass("It holds one record, and no member is written twice.")
    : reading.fail(`${faults.join(" ")} A reader and a verifier could see different values.`);
}

function judge(checks: CheckResult[], { unsupported, hidden }: Integrity): [Verdict, string] {
  if (unsupported) {
    return [
      "unsupported",
      `Records of ${unsupported} cannot be checked here. That says nothing against this one.`,
    ];
  }
  const failed = checks.find(({ status }) => status === "fail");
  if (failed) return ["failed", failed.detail];

  const caveat =
    hidden.length > 0 ? " This copy hides some content; its link to the original is unproven." : "";
  const passed = (id: string): boolean => checks.some((check) => check.id === id && check.status === "pass");
  return passed("receiptSignature") && passed("receiptHash")
    ? ["verified", `The hashes are right, and a trusted key signed this very hash.${caveat}`]
    : [
        "intact",
        `The hashes are right, but no trusted key vouches for them: anyone could have made this file.${caveat}`,
      ];
}

/** Takes text or a file's bytes, not a parsed value, because some edits show only in the text. */
export function examineRecord(
  source: string | Uint8Array,
  { trusted = [], maxDepth = DEFAULT_JSON_DEPTH }: VerifyOptions = {},
): Examination {
  const decoded: Parsed<string> =
    typeof source === "string" ? { ok: true, value: source } : decodeText(source);
  if (!decoded.ok) return unreadable(decoded.problems);
  const text = decoded.value;
  const parsed = parseJson(text, maxDepth + WRAPPING_DEPTH);
  if (!parsed.ok) return unreadable(parsed.problems);
  if (!isObject(parsed.value)) {
    return unreadable([
      { field: "", reason: `A record must be a JSON object, but this is ${kindOf(parsed.value)}.` },
    ]);
  }

  const record = unwrap(parsed.value);
  const { bundle } = record;
  const { duplicateKeys, roundedNumbers } = findAmbiguities(text);
  const integrity = checkIntegrity(bundle);
  const { plain, coverage, hidden } = integrity;
  const signatures = coverage ? checkSignatures(record, trusted) : [];
  const checks = integrity.unsupported
    ? []
    : [checkReading(duplicateKeys, record.contradictions), ...integrity.checks, ...signatures];
  const [verdict, summary] = judge(checks, integrity);
  const signatureCode = signatures.find(({ status }) => status === "fail")?.code;

  const textOrNull = (value: unknown): string | null => (typeof value === "string" ? value : null);
  return {
    verification: {
      verdict,
      summary,
      ok: plain.ok && !signatureCode,
      code: (plain.ok && signatureCode) || plain.code,
      checks: checks.map(({ id, title, status, detail }) => ({ id, title, status, detail })),
      unprotected: coverage ? [...unprotectedMembers(bundle, coverage.projection), ...record.strays] : [],
      hidden,
      warnings: roundedNumbers.map(
        (path) =>
          `The number at ${quote(path)} has more digits than are hashed; its last digits are unprotected.`,
      ),
      bundleType: textOrNull(bundle.bundleType),
      certificateHash: textOrNull(bundle.certificateHash),
      computedCertificateHash: coverage?.computedHash ?? null,
    },
    record: coverage && { hashed: coverage.projection, receipt: receiptClaims(record) },
  };
}

export function verifyRecord(source: string | Uint8Array, options?: VerifyOptions): Verification {
  return examineRecord(source, options).verification;
}
