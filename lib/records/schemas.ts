import { z } from "zod";
import { KeyDocument, publicKeyBytes } from "@/lib/formats/cer/key-document";
import { ContextSignalInput } from "@/lib/formats/context-signal";
import { SignalReference } from "@/lib/formats/evidence/signals";
import { typedJson, typedNumber, typedText } from "@/lib/formats/form-fields";
import { OpaqueObject } from "@/lib/formats/json";
import { describeProblem, parseWith } from "@/lib/formats/problems";
import { identifier } from "@/lib/formats/text";
import { InstantText } from "@/lib/formats/time";
import { AnyTraceId, SpanId } from "@/lib/formats/traces/ids";
import { Classification } from "@/lib/formats/upss/observation";

const Name = z.string().min(1);

/** Any JSON but null, passed through untouched because it is about to be hashed. */
const Content = z.custom<unknown>((value) => value != null, "is required").meta({ type: "string" });

const ParameterInput = z.strictObject({
  temperature: z.number().nullish(),
  maxTokens: z.number().nullish(),
  topP: z.number().nullish(),
  seed: z.number().nullish(),
});

/** Strict, because a member that was dropped could never be added to the sealed record. */
export const CertifyInput = z
  .strictObject({
    executionId: Name.optional().describe("Names one execution for ever. By default a new UUID."),
    timestamp: InstantText.optional().describe("When the model ran. By default now."),
    provider: Name.optional(),
    model: Name,
    modelVersion: z.string().nullish(),
    prompt: Name.optional(),
    input: Content.describe("Text, or any JSON value but null."),
    output: Content.describe("Text, or any JSON value but null."),
    parameters: ParameterInput.optional(),
    appId: z.string().nullish(),
    sdkVersion: Name.optional(),
    protocolVersion: z.enum(["1.2.0", "1.3.0"]).optional(),
    runId: Name.optional(),
    stepId: Name.optional(),
    stepIndex: z.number().int().min(0).optional(),
    prevStepHash: Name.nullish(),
    workflowId: Name.optional(),
    conversationId: Name.optional(),
    toolCalls: z.array(z.unknown()).optional(),
    traceId: AnyTraceId.optional().describe("Ties the record to a trace, inside the hash."),
    spanId: SpanId.optional(),
    signals: z.array(ContextSignalInput.strict()).optional().describe("Sealed into the hash, in this order."),
    storedSignals: z
      .array(SignalReference)
      .max(200)
      .optional()
      .describe("Signals of this project to copy in, ahead of signals. Needs a role that may read."),
    metadata: OpaqueObject.optional().describe("Kept as meta, outside the hash."),
  })
  .meta({ id: "CertifyInput" });
export type CertifyInput = z.infer<typeof CertifyInput>;

const field = CertifyInput.shape;
const signalField = ContextSignalInput.shape;

/** Not trimmed: what was said is hashed to the letter. */
const typedContent = z.string().min(1, "is required");

export const CertifyForm = z
  .object({
    /** Chosen when the form is opened, so that sending it twice certifies once. */
    draftId: z.guid(),
    executionId: typedText,
    timestamp: InstantText,
    provider: typedText.pipe(field.provider),
    model: typedText.pipe(field.model),
    prompt: z.string().transform((text) => text || undefined),
    contentIsJson: z.boolean(),
    input: typedContent,
    output: typedContent,
    parameters: z.object({
      temperature: typedNumber,
      maxTokens: typedNumber,
      topP: typedNumber,
      seed: typedNumber,
    }),
    traceId: typedText.pipe(field.traceId),
    /** `label` is for the form alone. */
    storedSignals: z.array(
      z.object({ label: z.string(), reference: SignalReference }).transform(({ reference }) => reference),
    ),
    signals: z.array(
      z.object({
        type: typedText.pipe(signalField.type),
        source: typedText.pipe(signalField.source),
        actor: typedText,
        status: typedText,
        payload: typedJson.pipe(OpaqueObject.optional()),
      }),
    ),
  })
  .transform(({ contentIsJson, draftId, ...typed }, context): CertifyInput => {
    const execution = { ...typed, executionId: typed.executionId ?? draftId };
    if (!contentIsJson) return execution;
    const json = parseWith(
      z.object({ input: typedJson.pipe(Content), output: typedJson.pipe(Content) }),
      execution,
    );
    if (json.ok) return { ...execution, ...json.value };
    for (const { field, reason } of json.problems)
      context.addIssue({ code: "custom", path: [field], message: reason });
    return z.NEVER;
  });

export const BundleShape = z.looseObject({
  bundleType: z.string(),
  certificateHash: z.string(),
  snapshot: z.looseObject({}),
});
export const PackageShape = z.looseObject({ cer: BundleShape });

export const PublicationMode = z.enum(["proof", "redacted", "full"]);
export type PublicationMode = z.infer<typeof PublicationMode>;

export const PublishInput = z.strictObject({ mode: PublicationMode });

export const Publication = z.object({ certificateHash: z.string(), mode: PublicationMode, url: z.string() });
export type Publication = z.infer<typeof Publication>;

export const NodeId = identifier(200);

export const TrustedNodeInput = KeyDocument.extend({ nodeId: NodeId }).refine(
  ({ keys }) => keys.some((key) => publicKeyBytes(key)),
  {
    path: ["keys"],
    error: "must hold at least one Ed25519 key",
  },
);

/** One field holds the whole document, so its faults are told there. */
export const TrustNodeForm = z.object({
  document: typedJson.transform((value, context) => {
    const parsed = parseWith(TrustedNodeInput, value);
    if (!parsed.ok)
      context.addIssue(
        value === undefined
          ? "is required"
          : `is not a key document: ${parsed.problems.map(describeProblem).join("; ")}`,
      );
    return value;
  }),
});

export const ImportRecordsForm = z.object({ file: z.file({ error: "is required" }) });

export const RecordSummary = z
  .object({
    certificateHash: z.string(),
    executionId: z.string(),
    provider: z.string(),
    model: z.string(),
    inputPreview: z.string(),
    signalCount: z.number(),
    classification: Classification,
    traceId: z.string().nullable(),
    spanId: z.string().nullable(),
    runId: z.string().nullable(),
    stepIndex: z.number().nullable(),
    prevStepHash: z.string().nullable(),
    published: PublicationMode.nullable(),
    attestedAt: z.string(),
  })
  .meta({ id: "RecordSummary" });
export type RecordSummary = z.infer<typeof RecordSummary>;
