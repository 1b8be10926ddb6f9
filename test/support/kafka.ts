import { execFileSync, spawn } from "node:child_process";
import { Kafka, logLevel, Partitioners } from "kafkajs";
import { afterAll } from "vitest";
import { findKcat } from "../../scripts/support/kcat.js";

const kcat = findKcat();
const NO_KCAT = "The Kafka tests need kcat, for its mock cluster.";

export const hasKcat = kcat !== undefined;
if (!hasKcat && process.env.CI === "true") throw new Error(NO_KCAT);
if (!hasKcat) console.warn(`${NO_KCAT} They are skipped.`);

/** librdkafka's mock cluster on a loopback port, until the test file ends. Topics appear on first use. */
export async function startKafka() {
  // The mock replaces the address given, and lives as long as this producer's input is open.
  const flags = "-P -b 127.0.0.1:1 -t keep -X test.mock.num.brokers=1".split(" ");
  const child = spawn(kcat.command, flags, { env: kcat.env });
  const broker = await new Promise<string>((resolve, reject) => {
    let said = "";
    child.stderr.on("data", (chunk) => {
      const [, address] = /replaced with (127\.0\.0\.1:\d+)\s/.exec((said += chunk)) ?? [];
      if (address) resolve(address);
    });
    child.on("close", () => reject(new Error(`kcat ended: ${said}`)));
  });
  const client = new Kafka({ brokers: [broker], connectionTimeout: 30_000, logLevel: logLevel.NOTHING });
  const producer = client.producer({ createPartitioner: Partitioners.DefaultPartitioner });
  await producer.connect();
  afterAll(async () => {
    await producer.disconnect();
    child.kill("SIGKILL");
  });

  const runKcat = (args: string[], input?: string) =>
    execFileSync(kcat.command, ["-b", broker, ...args], { env: kcat.env, input, encoding: "utf8" });
  return {
    broker,
    kcat: runKcat,
    /** To partition 0, unless a message names another. */
    send: (topic: string, messages: object[]) =>
      producer.send({ topic, messages: messages.map((message) => ({ partition: 0, ...message })) }),
    read: (topic: string) =>
      runKcat(["-C", "-t", topic, "-e", "-q", "-J"])
        .split("\n")
        .filter(Boolean)
        .map((line) => JSON.parse(line)),
  };
}
