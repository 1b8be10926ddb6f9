import { z } from "zod";
import { typedText } from "@/lib/formats/form-fields";
import { DocumentId, Remediation, RootCause, Validation } from "@/lib/formats/signal-spec/documents";
import { RemediationStatus, RootCauseStatus } from "@/lib/formats/signal-spec/lifecycles";
import { OperationalSignal, Severity, SignalStatus } from "@/lib/formats/signal-spec/signal";
import { InstantText } from "@/lib/formats/time";

export const InboxEntry = z
  .object({
    signal: OperationalSignal,
    timesSeen: z.number().describe("1, and 1 more for each repeat."),
    lastSeenAt: z.string().describe("When it last arrived."),
  })
  .meta({ id: "InboxEntry" });
export type InboxEntry = z.infer<typeof InboxEntry>;

export const SignalDetail = InboxEntry.extend({
  receivedText: z.string().nullable().describe("Another system's payload is shown to admins alone."),
  rootCause: RootCause.pick({ id: true, title: true }).nullable(),
});
export type SignalDetail = z.infer<typeof SignalDetail>;

export const Timeline = z.object({
  bucketMs: z.number(),
  items: z
    .array(z.object({ time: z.string(), counts: z.record(Severity, z.number()) }))
    .describe("Buckets without signals are left out."),
});
export type Timeline = z.infer<typeof Timeline>;

const SignalIds = z.array(OperationalSignal.shape.id).max(500);
const SomeSignalIds = SignalIds.min(1, "must name at least one signal");
export const Changed = z.object({ changed: z.number() });
export type Changed = z.infer<typeof Changed>;

export const StatusChange = z.strictObject({ ids: SomeSignalIds, status: SignalStatus });
export const Grouping = z.strictObject({
  ids: SomeSignalIds,
  rootCauseId: DocumentId.nullable().describe("Null takes the signals out of their root cause."),
});

const requiredText = typedText.pipe(z.string());

export const NewRootCause = z.strictObject({
  id: DocumentId.describe("Chosen by the caller, so that sending it twice makes one."),
  title: requiredText,
  description: typedText.optional(),
  ownerTeam: typedText.optional(),
  signalIds: SomeSignalIds,
});

export const NewRemediation = z.strictObject({
  id: DocumentId,
  rootCauseId: DocumentId,
  title: requiredText,
  ownerTeam: requiredText,
  description: typedText.optional(),
  url: typedText
    .pipe(z.url({ protocol: /^https?$/, error: "must be an http or https address" }).optional())
    .optional(),
});

export const RootCauseStep = z.strictObject({ id: DocumentId, status: RootCauseStatus });
export const RemediationStep = z.strictObject({
  id: DocumentId,
  status: RemediationStatus,
  at: InstantText.optional().describe("When it was deployed or judged. By default now."),
});

export const RateComparison = z.object({
  windowMs: z
    .number()
    .describe("The length of the time before. The time after ends early if that is still to come."),
  afterMs: z.number(),
  before: z.object({ count: z.number(), perDay: z.number() }),
  after: z.object({ count: z.number(), perDay: z.number() }),
  reductionPercent: z.number().nullable(),
});
export type RateComparison = z.infer<typeof RateComparison>;

export const RootCauseDetail = z.object({
  rootCause: RootCause,
  signalCount: z.number().describe("Of the signals that are stored here."),
  remediations: z.array(z.object({ remediation: Remediation, rates: RateComparison.nullable() })),
  validations: z.array(Validation),
});
export type RootCauseDetail = z.infer<typeof RootCauseDetail>;
