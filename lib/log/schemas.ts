import { z } from "zod";

export const LogStatus = z
  .object({
    origin: z.string(),
    size: z.number(),
    root: z.string().describe("In base64."),
    checkpoint: z.string().describe("A signed note. The other members only repeat what it says."),
    verifierKey: z.string().describe("The key that signed it, as other log tools take it."),
  })
  .meta({ id: "LogStatus" });
export type LogStatus = z.infer<typeof LogStatus>;

export interface AuditFinding {
  /** `notice` is no sign of tampering, and does not fail the audit. */
  kind: "edited" | "deleted" | "unlogged" | "log" | "notice";
  certificateHash?: string;
  index?: number;
  detail: string;
}

export interface AuditReport {
  project: string;
  ok: boolean;
  records: number;
  logSize: number;
  findings: AuditFinding[];
}
