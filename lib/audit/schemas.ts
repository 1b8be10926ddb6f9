import { z } from "zod";

export type AuditAction = `${string}.${string}`;
export type AuditDetails = Record<string, string | number | boolean | null | undefined | string[]>;

/** An action that is not here is shown by its name. */
export const ACTION_LABELS: Record<string, string> = {
  "account.sign-in": "Signed in",
  "account.sign-in-failed": "Failed to sign in",
  "account.password-change": "Changed their password",
  "account.password-reset": "Reset a password",
  "member.invite": "Invited someone",
  "member.uninvite": "Revoked an invitation",
  "member.add": "Added a member",
  "member.role": "Changed a role",
  "member.remove": "Removed a member",
  "key.create": "Created a key",
  "key.revoke": "Revoked a key",
  "share.create": "Shared a trace",
  "share.revoke": "Revoked a share link",
  "record.publish": "Published a record",
  "record.withdraw": "Withdrew a record",
  "record.auto-certify": "Changed automatic certification",
  "node.trust": "Trusted a node",
  "node.distrust": "Stopped trusting a node",
  "webhook.create": "Created a webhook",
  "webhook.secret": "Replaced a webhook’s secret",
  "webhook.revoke": "Revoked a webhook",
  "reveal.start": "Revealed personal data",
  "reveal.request": "Revealed personal data in one request",
  "export.signals": "Exported signals",
  "export.trace": "Exported a trace",
  "export.pack": "Made an evidence pack",
  "export.audit": "Exported the audit trail",
  "erase.subject": "Erased a subject’s signals",
  "erase.trace": "Erased a trace",
  "erase.record": "Erased a record’s content",
  "retention.change": "Changed retention",
  "retention.run": "Removed expired data",
  "retention.hold": "Placed a legal hold",
  "retention.release": "Lifted the legal hold",
};

/** By the part of an action's name before the dot. */
export const AUDIT_AREAS = {
  account: "Sign-ins and passwords",
  member: "Members",
  key: "Keys",
  share: "Share links",
  record: "Records",
  reveal: "Reveals",
  export: "Exports",
  erase: "Erasures",
  retention: "Retention and holds",
  webhook: "Webhooks",
  node: "Trusted nodes",
};

export const AuditEvent = z
  .object({
    id: z.number(),
    at: z.string(),
    action: z.string(),
    actor: z.object({ kind: z.string(), id: z.string(), name: z.string() }),
    subject: z.string(),
    details: z.record(z.string(), z.unknown()),
    hash: z.string().describe("What its log entry names."),
    logIndex: z.number().nullable(),
    state: z
      .enum(["logged", "logged-late", "pending", "altered"])
      .describe("Late and pending events were written where the log could not be signed."),
  })
  .meta({ id: "AuditEvent" });
export type AuditEvent = z.infer<typeof AuditEvent>;
