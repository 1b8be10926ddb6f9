import { setTimeout as sleep } from "node:timers/promises";
import { authorise } from "@/lib/access/permissions";
import { accessByKey } from "@/lib/access/project-access";
import type { ProjectContext, ServerContext } from "@/lib/core/context";
import { toAppError } from "@/lib/core/errors";
import type { Broker, Message, MessageBatch } from "./broker";
import { storeMessages, type Stored } from "./store-messages";

const OUTAGE_PAUSE_MS = 2000;

export interface ConsumeOptions {
  apiKey: string;
  deadLetterTopic: string;
  stopping: AbortSignal;
  onStored(batch: MessageBatch, stored: Stored): void;
  onNotice(sentence: string): void;
}

/** For every batch, so that revoking the key stops its consumers. */
async function enterProject(server: ServerContext, apiKey: string): Promise<ProjectContext> {
  const access = await accessByKey(server, apiKey);
  authorise(access, "write");
  return { ...server, ...access };
}

/** The message as it came, so that it can be mended and sent again. */
function deadLetter(
  { topic, partition }: MessageBatch,
  { message, reason }: Stored["rejected"][number],
): Message {
  const { key, value, headers, offset } = message;
  const notes = {
    attestary_error: Buffer.from(reason),
    attestary_topic: Buffer.from(topic),
    attestary_partition: Buffer.from(String(partition)),
    attestary_offset: Buffer.from(offset),
  };
  return { key, value, headers: { ...headers, ...notes } };
}

async function storeOutlastingOutages(
  server: ServerContext,
  batch: MessageBatch,
  { apiKey, stopping, onNotice }: ConsumeOptions,
): Promise<Stored> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await storeMessages(await enterProject(server, apiKey), batch.messages);
    } catch (thrown) {
      const error = toAppError(thrown, server.log);
      if (error.code !== "SERVICE_UNAVAILABLE" || stopping.aborted) throw error;
      if (attempt === 1) onNotice("The database is unavailable; waiting for it.");
      await sleep(OUTAGE_PAUSE_MS);
    }
  }
}

/** A batch's offsets move only once each message is in the database or in the dead-letter topic. */
export async function consumeSignals(
  server: ServerContext,
  broker: Broker,
  options: ConsumeOptions,
): Promise<void> {
  await enterProject(server, options.apiKey);
  await broker.consume(async (batch) => {
    const stored = await storeOutlastingOutages(server, batch, options);
    const letters = stored.rejected.map((rejected) => deadLetter(batch, rejected));
    await broker.send(options.deadLetterTopic, letters).catch((cause: Error) => {
      throw new Error(`the topic ${options.deadLetterTopic} did not take a dead letter (${cause.message})`);
    });
    options.onStored(batch, stored);
  }, options.stopping);
}
