import { z } from "zod";
import type { SignOff } from "../evidence/review";
import type { JsonObject } from "../json";
import type { SpanDetail } from "../traces/span-views";

export const Verdict = z.enum(["verified", "intact", "failed", "unsupported"]);
export type Verdict = z.infer<typeof Verdict>;

export const Check = z.object({
  id: z.string(),
  title: z.string(),
  status: z.enum(["pass", "fail", "skipped"]),
  detail: z.string(),
  code: z.string().optional().describe("For a failed signature or proof."),
});
export type Check = z.infer<typeof Check>;

export const Verification = z
  .object({
    verdict: Verdict,
    summary: z.string().describe("The verdict's reason, in a sentence or two."),
    ok: z.boolean().describe("As the format's own verifier would say, and false if a signature is wrong."),
    code: z.string(),
    kind: z
      .enum(["record", "project", "envelope", "proof", "pack"])
      .nullable()
      .describe("Null if it is none of these."),
    checks: z.array(Check),
    signer: z
      .object({ name: z.string(), keyId: z.string(), signedAt: z.string().nullable() })
      .nullable()
      .describe("The trusted signer, when the verdict is verified."),
    covers: z.array(z.string()).describe("Members that the hash or signature covers."),
    unprotected: z.array(z.string()).describe("Members that it does not."),
    hidden: z.array(z.string()).describe("What a redacted or confidential copy leaves out."),
    warnings: z.array(z.string()),
    bundleType: z.string().nullable(),
    certificateHash: z.string().nullable(),
    computedCertificateHash: z.string().nullable(),
    redactedFrom: z
      .string()
      .nullable()
      .describe("For a redacted copy: the hash of its original, if a trusted key says so."),
  })
  .meta({ id: "Verification" });
export type Verification = z.infer<typeof Verification>;

/** A verdict with what it is about, for those who go on to show or store it. */
export interface Examination {
  verification: Verification;
  record?: ExaminedRecord;
  pack?: PackContents;
}

/** An evidence pack's parts, as far as they could be read. */
export interface PackContents {
  project: string;
  clearance: string;
  trace: { traceId: string; name: string };
  spans: SpanDetail[];
  records: Examination[];
  signals: unknown[];
  reviews: SignOff[];
}

export interface ExaminedRecord {
  /** The members that the hash or signature covers, and no others. */
  hashed: JsonObject;
  /** All its members, for comparing two versions. */
  whole: JsonObject;
  /** For a project, the hashed members of each step's record. */
  steps?: JsonObject[];
}

export function checkNamed(id: string, title: string) {
  return {
    pass: (detail: string): Check => ({ id, title, status: "pass", detail }),
    skip: (detail: string): Check => ({ id, title, status: "skipped", detail }),
    fail: (detail: string, code?: string): Check => ({ id, title, status: "fail", detail, code }),
  };
}

export function hasPassed(checks: readonly Check[], id: string): boolean {
  return checks.some((check) => check.id === id && check.status === "pass");
}

type Findings = Partial<Verification> & Pick<Verification, "verdict" | "summary">;

/** The one place where a result is made. A failed check overrides whatever verdict is proposed. */
export function conclude({ checks = [], ...findings }: Findings): Verification {
  const failed = checks.find(({ status }) => status === "fail");
  const isSound = !failed && findings.verdict !== "unsupported";
  return {
    ok: isSound,
    code: isSound ? "OK" : (failed?.code ?? "SCHEMA_ERROR"),
    kind: null,
    signer: null,
    covers: [],
    unprotected: [],
    hidden: [],
    warnings: [],
    bundleType: null,
    certificateHash: null,
    computedCertificateHash: null,
    redactedFrom: null,
    ...findings,
    ...(failed && { verdict: "failed", summary: failed.detail, signer: null, redactedFrom: null }),
    checks,
  };
}

export const structure = checkNamed("structure", "Structure");

export function malformed(reason: string): Examination {
  return { verification: conclude({ verdict: "failed", summary: reason, checks: [structure.fail(reason)] }) };
}
