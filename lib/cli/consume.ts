import { isAppError } from "@/lib/core/errors";
import { unpackLimit } from "@/lib/core/limits";
import type { BrokerSettings, MessageBatch } from "@/lib/kafka/broker";
import { consumeSignals } from "@/lib/kafka/consume-signals";
import { openBroker } from "@/lib/kafka/kafkajs-broker";
import type { Stored } from "@/lib/kafka/store-messages";
import { createContexts } from "@/lib/server/context";
import type { Installation } from "@/lib/server/installation";
import { readSettings } from "@/lib/server/settings";
import { messageOf, StartupError } from "@/lib/server/startup-error";
import { openStore } from "@/lib/server/store";
import { readBrokerSettings, type ConsumeFlags } from "./consume-settings";
import { UsageError } from "./exit";
import { requireStore } from "./with-store";

const MOST_WARNINGS = 5;

function printStored({ topic, partition, messages }: MessageBatch, stored: Stored): void {
  const { accepted, duplicates, rejected, warnings } = stored;
  const line = { topic, partition, lastOffset: messages.at(-1)?.offset, accepted, duplicates };
  console.log(
    JSON.stringify({ ...line, deadLetters: rejected.length, warnings: warnings.slice(0, MOST_WARNINGS) }),
  );
}

function brokerSettingsOrMisuse(flags: ConsumeFlags): BrokerSettings {
  try {
    return readBrokerSettings(flags, process.env);
  } catch (error) {
    throw error instanceof StartupError ? new UsageError(error.message) : error;
  }
}

export async function consume(flags: ConsumeFlags, { root }: Installation): Promise<void> {
  const brokerSettings = brokerSettingsOrMisuse(flags);
  const settings = readSettings(flags, process.env);
  const apiKey = process.env.ATTESTARY_API_KEY;
  if (!apiKey) throw new UsageError("Set ATTESTARY_API_KEY to a key that may write; it chooses the project.");
  requireStore(settings);

  const stopping = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stopping.abort());
  const onNotice = (sentence: string): void => console.error(sentence);

  const store = await openStore(settings, root);
  try {
    // A consumer makes no links, but a context needs some address.
    const publicUrl = settings.publicUrl ?? "http://localhost";
    const contexts = await createContexts(settings, { databaseUrl: store.url, publicUrl, root });
    const broker = openBroker(brokerSettings, unpackLimit(settings.limits), onNotice);
    await consumeSignals(contexts.api, broker, {
      apiKey,
      deadLetterTopic: flags.deadLetterTopic,
      stopping: stopping.signal,
      onStored: printStored,
      onNotice,
    })
      .catch((error: unknown) => {
        if (isAppError(error)) throw error;
        throw new StartupError(
          `Kafka at ${brokerSettings.brokers.join(",")} cannot be used: ${messageOf(error)}.`,
        );
      })
      .finally(contexts.close);
  } finally {
    await store.release();
    // A client that was waiting to reconnect would otherwise start again.
    setTimeout(() => process.exit(), 1000).unref();
  }
}
