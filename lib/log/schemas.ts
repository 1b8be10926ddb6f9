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
  /** `notice` and `erased` are no sign of tampering, and do not fail the audit. */
  kind: "edited" | "deleted" | "unlogged" | "log" | "notice" | "erased";
  certificateHash?: string;
  index?: number;
  detail: string;
}

export const isFault = ({ kind }: AuditFinding): boolean => kind !== "notice" && kind !== "erased";

export interface AuditReport {
  project: string;
  ok: boolean;
  records: number;
  logSize: number;
  findings: AuditFinding[];
}
