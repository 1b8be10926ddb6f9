import { z } from "zod";
import { ContextSignalInput } from "@/lib/formats/context-signal";
import { typedJson, typedNumber, typedText } from "@/lib/formats/form-fields";
import { OpaqueObject } from "@/lib/formats/json";
import { parseWith } from "@/lib/formats/problems";
import { InstantText } from "@/lib/formats/time";
import { SpanId, TraceId } from "@/lib/formats/traces/ids";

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
    traceId: TraceId.optional().describe("Ties the record to a trace, inside the hash."),
    spanId: SpanId.optional(),
    signals: z.array(ContextSignalInput.strict()).optional().describe("Sealed into the hash, in this order."),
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

export const RecordSummary = z
  .object({
    certificateHash: z.string(),
    executionId: z.string(),
    provider: z.string(),
    model: z.string(),
    inputPreview: z.string(),
    signalCount: z.number(),
    traceId: z.string().nullable(),
    attestedAt: z.string(),
  })
  .meta({ id: "RecordSummary" });
export type RecordSummary = z.infer<typeof RecordSummary>;
