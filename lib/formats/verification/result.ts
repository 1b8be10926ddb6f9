import { z } from "zod";

export const Verdict = z.enum(["verified", "intact", "failed", "unsupported"]);
export type Verdict = z.infer<typeof Verdict>;

export const Check = z.object({
  id: z.string(),
  title: z.string(),
  status: z.enum(["pass", "fail", "skipped"]),
  detail: z.string(),
});
export type Check = z.infer<typeof Check>;

export const Verification = z
  .object({
    verdict: Verdict,
    summary: z.string().describe("The verdict's reason, in a sentence or two."),
    ok: z.boolean().describe("As the format's own verifier would say, and false if a signature is wrong."),
    code: z.string(),
    checks: z.array(Check),
    unprotected: z.array(z.string()).describe("Members that no hash covers."),
    hidden: z.array(z.string()).describe("Members that a redacted or confidential copy leaves out."),
    warnings: z.array(z.string()),
    bundleType: z.string().nullable(),
    certificateHash: z.string().nullable(),
    computedCertificateHash: z.string().nullable(),
  })
  .meta({ id: "Verification" });
export type Verification = z.infer<typeof Verification>;

/** A check as its author reports it. A failure may carry the code that it gives the whole result. */
export type CheckResult = Check & { code?: string };

export function checkNamed(id: string, title: string) {
  return {
    pass: (detail: string): CheckResult => ({ id, title, status: "pass", detail }),
    skip: (detail: string): CheckResult => ({ id, title, status: "skipped", detail }),
    fail: (detail: string, code?: string): CheckResult => ({ id, title, status: "fail", detail, code }),
  };
}
