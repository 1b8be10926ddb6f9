import kafkajs, { type Consumer, type EachBatchPayload, type SASLOptions } from "kafkajs";
import type { UnpackLimit } from "@/lib/formats/columnar/allowance";
import type { Broker, BrokerSettings, Message, MessageBatch } from "./broker";
import { CODECS, decompress, type Codec } from "./codecs";

// Node cannot see every named export of this CommonJS package.
const { CompressionCodecs, CompressionTypes, Kafka, logLevel, Partitioners } = kafkajs;

const HEARTBEAT_MS = 1000;
/** Brokers refuse more than about a megabyte at once by default. */
const MOST_SENT_BYTES = 500_000;

/** kafkajs keeps one table of codecs for the whole process. */
function installCodecs(limit: UnpackLimit): void {
  for (const codec of Object.keys(CODECS) as Codec[])
    CompressionCodecs[CompressionTypes[codec]] = () => ({
      decompress: (bytes: Buffer) => decompress(codec, bytes, limit),
    });
}

function* inSendableParts(messages: Message[]): Generator<Message[]> {
  let part: Message[] = [];
  let bytes = 0;
  for (const message of messages) {
    const fields = [message.key, message.value, ...Object.entries(message.headers).flat(2)];
    const size = fields.reduce((sum, field) => sum + (field?.length ?? 0), 0);
    if (part.length > 0 && bytes + size > MOST_SENT_BYTES) {
      yield part;
      [part, bytes] = [[], 0];
    }
    part.push(message);
    bytes += size;
  }
  if (part.length > 0) yield part;
}

function toBatch({ topic, partition, messages }: EachBatchPayload["batch"]): MessageBatch {
  const received = messages.map(({ offset, key, value, headers = {} }) => {
    const given = Object.entries(headers).map(([name, values]) => [
      name,
      [values].flat().filter((bytes) => Buffer.isBuffer(bytes)),
    ]);
    return { offset, key, value, headers: Object.fromEntries(given) as Message["headers"] };
  });
  return { topic, partition, messages: received };
}

function runUntilStopped(
  consumer: Consumer,
  handle: (batch: MessageBatch) => Promise<void>,
  stopping: AbortSignal,
): Promise<void> {
  return new Promise((resolve, reject) => {
    if (stopping.aborted) return resolve();
    stopping.addEventListener("abort", () => resolve());
    consumer.on(consumer.events.CRASH, ({ payload }) => payload.restart || reject(payload.error));

    // kafkajs commits a batch's offsets once this has resolved, and never if it throws.
    const eachBatch = async ({ batch, heartbeat }: EachBatchPayload): Promise<void> => {
      // A slow database must not look like a dead consumer. A refused heartbeat comes up again at the commit.
      const pulse = setInterval(() => void heartbeat().catch(() => {}), HEARTBEAT_MS);
      try {
        await handle(toBatch(batch));
      } catch (error) {
        reject(error);
        // Not the error itself, which kafkajs would log with the query's parameters.
        throw new kafkajs.KafkaJSNonRetriableError("The batch was not stored");
      } finally {
        clearInterval(pulse);
      }
    };
    consumer.run({ eachBatch }).catch(reject);
  });
}

/** `onNotice` hears of joining the group, and of faults that the client will try to outlast. */
export function openBroker(
  settings: BrokerSettings,
  limit: UnpackLimit,
  onNotice: (sentence: string) => void,
): Broker {
  installCodecs(limit);
  const { brokers, group, topics, sessionSeconds, tls, sasl } = settings;
  const kafka = new Kafka({
    clientId: "attestary",
    brokers,
    ssl: tls,
    sasl: sasl as SASLOptions | undefined,
    connectionTimeout: 10_000,
    logLevel: logLevel.NOTHING,
  });
  const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });

  return {
    async consume(handle, stopping) {
      const consumer = kafka.consumer({
        groupId: group,
        sessionTimeout: sessionSeconds * 1000,
        heartbeatInterval: HEARTBEAT_MS,
        maxWaitTimeInMs: HEARTBEAT_MS,
      });
      consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => {
        const partitions = Object.values(payload.memberAssignment).flat().length;
        onNotice(`Joined the group ${group}; partitions assigned: ${partitions}.`);
      });
      consumer.on(consumer.events.CRASH, ({ payload }) => {
        if (payload.restart) onNotice(`Kafka is unavailable (${payload.error.message}); trying again.`);
      });
      try {
        await consumer.connect();
        await producer.connect();
        await consumer.subscribe({ topics, fromBeginning: true });
        await runUntilStopped(consumer, handle, stopping);
      } finally {
        // This waits for the batch in hand, which may still need the producer.
        await consumer.disconnect();
        await producer.disconnect();
      }
    },
    async send(topic, messages) {
      for (const part of inSendableParts(messages)) await producer.send({ topic, messages: part, acks: -1 });
    },
  };
}
