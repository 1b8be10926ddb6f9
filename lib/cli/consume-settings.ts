import { readFileSync } from "node:fs";
import { z } from "zod";
import { quote } from "@/lib/formats/problems";
import type { BrokerSettings } from "@/lib/kafka/broker";
import { read, wholeNumber } from "@/lib/server/settings";
import { messageOf, StartupError } from "@/lib/server/startup-error";

export interface ConsumeFlags {
  brokers?: string;
  topic: string[];
  group: string;
  deadLetterTopic: string;
  dataDir?: string;
}

type Environment = Record<string, string | undefined>;

const Brokers = z
  .string()
  .refine((text) => text.split(",").every((broker) => /^[\w.-]+:\d{1,5}$/.test(broker.trim())), {
    error: ({ input }) => `must be HOST:PORT, or several with commas between, not ${quote(input)}`,
  })
  .transform((text) => text.split(",").map((broker) => broker.trim()));

const Topic = z.string().regex(/^[\w.-]{1,249}$/, {
  error: ({ input }) =>
    `must be a name of letters, digits, dots, dashes and underscores, not ${quote(input)}`,
});

const Mechanism = z
  .string()
  .toLowerCase()
  .pipe(z.enum(["plain", "scram-sha-256", "scram-sha-512"]));

function readFileSetting(env: Environment, name: string): string | undefined {
  const path = env[name];
  try {
    return path ? readFileSync(path, "utf8") : undefined;
  } catch (error) {
    throw new StartupError(`${name} names a file that cannot be read: ${messageOf(error)}.`);
  }
}

function readTls(env: Environment): BrokerSettings["tls"] {
  const [ca, cert, key] = [
    "ATTESTARY_KAFKA_CA_FILE",
    "ATTESTARY_KAFKA_CERT_FILE",
    "ATTESTARY_KAFKA_KEY_FILE",
  ].map((name) => readFileSetting(env, name));
  if (!cert !== !key)
    throw new StartupError("ATTESTARY_KAFKA_CERT_FILE and ATTESTARY_KAFKA_KEY_FILE must be set together.");
  const isOn = read(
    "ATTESTARY_KAFKA_TLS",
    env.ATTESTARY_KAFKA_TLS,
    z.stringbool().default(Boolean(ca ?? cert)),
  );
  return isOn ? { ca, cert, key } : undefined;
}

function readSasl(env: Environment): BrokerSettings["sasl"] {
  const { ATTESTARY_KAFKA_SASL: mechanism, ATTESTARY_KAFKA_USERNAME: username } = env;
  const password = env.ATTESTARY_KAFKA_PASSWORD;
  if (!mechanism && !username && !password) return undefined;
  return {
    mechanism: read("ATTESTARY_KAFKA_SASL", mechanism, Mechanism),
    username: read("ATTESTARY_KAFKA_USERNAME", username, z.string()),
    password: read("ATTESTARY_KAFKA_PASSWORD", password, z.string()),
  };
}

export function readBrokerSettings(flags: ConsumeFlags, env: Environment): BrokerSettings {
  if (flags.topic.includes(read("--dead-letter-topic", flags.deadLetterTopic, Topic)))
    throw new StartupError("--dead-letter-topic must not be one of the topics that are read.");
  return {
    brokers: read(
      "--brokers or ATTESTARY_KAFKA_BROKERS",
      flags.brokers ?? env.ATTESTARY_KAFKA_BROKERS,
      Brokers,
    ),
    group: read("--group", flags.group, z.string()),
    topics: flags.topic.map((topic) => read("--topic", topic, Topic)),
    sessionSeconds: read(
      "ATTESTARY_KAFKA_SESSION_SECONDS",
      env.ATTESTARY_KAFKA_SESSION_SECONDS,
      wholeNumber(3, 1800).default(30),
    ),
    tls: readTls(env),
    sasl: readSasl(env),
  };
}
