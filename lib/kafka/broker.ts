// All that the consumer asks of a Kafka client, so that one client can be exchanged for another.

export interface Message {
  key: Buffer | null;
  /** Null for a compacted topic's delete marker. */
  value: Buffer | null;
  headers: Record<string, Buffer | Buffer[]>;
}

export interface ReceivedMessage extends Message {
  offset: string;
}

export interface MessageBatch {
  topic: string;
  partition: number;
  messages: ReceivedMessage[];
}

export interface BrokerSettings {
  brokers: string[];
  group: string;
  topics: string[];
  /** How long the group waits for a silent member before it hands that one's partitions to others. */
  sessionSeconds: number;
  /** In PEM. */
  tls: { ca?: string; cert?: string; key?: string } | undefined;
  sasl:
    | { mechanism: "plain" | "scram-sha-256" | "scram-sha-512"; username: string; password: string }
    | undefined;
}

export interface Broker {
  /**
   * Hands over batches until `stopping` is aborted. A batch's offsets are committed only after `handle` has
   * resolved. If it rejects, so does this.
   */
  consume(handle: (batch: MessageBatch) => Promise<void>, stopping: AbortSignal): Promise<void>;
  /** Resolves once every in-sync replica has the messages. */
  send(topic: string, messages: Message[]): Promise<void>;
}
