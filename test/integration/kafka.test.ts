import { Kafka as CloudEventsKafka, CloudEvent } from "cloudevents";
import { describe, expect, onTestFinished, test } from "vitest";
import { createKey } from "@/lib/access/create-key";
import { revokeKey } from "@/lib/access/revoke-key";
import { launch } from "../../scripts/support/server.js";
import { observation, STREAM } from "../support/builders";
import { hasKcat, startKafka } from "../support/kafka";
import { toParquet } from "../support/parquet";
import { createDatabase, startApi } from "../support/server";

const DATABASE_URL = await createDatabase();
const { newProject, dataDir, sql } = await startApi({ DATABASE_URL });
const kafka = hasKcat ? await startKafka() : undefined;
const PATIENCE = { timeout: 90_000, interval: 200 };

/** The topic also names the group, and begins the name of the dead-letter topic. */
function consume(topic: string, key: string, env = {}) {
  const flags = `--topic ${topic} --group ${topic} --dead-letter-topic ${topic}.dead`.split(" ");
  const consumer = launch(["consume", ...flags, "--data-dir", dataDir], {
    env: {
      DATABASE_URL,
      ATTESTARY_API_KEY: key,
      ATTESTARY_KAFKA_BROKERS: kafka.broker,
      ATTESTARY_KAFKA_SESSION_SECONDS: "6",
      ...env,
    },
  });
  onTestFinished(() => void consumer.child.kill("SIGKILL"));
  const total = (field: string) =>
    consumer.output.stdout
      .split("\n")
      .slice(0, -1)
      .reduce((sum, line) => sum + JSON.parse(line)[field], 0);
  return { ...consumer, totals: () => ["accepted", "duplicates", "deadLetters"].map(total) };
}

const structured = (event) => ({ value: JSON.stringify(event) });
const binary = ({ data, datacontenttype, ...attributes }, prefix = "ce_", headers = {}) => ({
  key: STREAM,
  value: JSON.stringify(data),
  headers: {
    ...Object.fromEntries(Object.entries(attributes).map(([name, value]) => [prefix + name, value])),
    "content-type": datacontenttype,
    ...headers,
  },
});
const pointsOf = async (api) => (await api.get(`/api/v1/streams/${STREAM}/series`)).body;

describe.runIf(hasKcat)("attestary consume", () => {
  test("stores every mode and compression, sends each bad message to the dead letters, and stops when its key is revoked", async () => {
    const api = await newProject();
    const named = (id: string) => observation({}, { id });
    const { headers, value } = CloudEventsKafka.structured(new CloudEvent(named("sdk")));
    const bad = [
      [{ value: "{" }, "not valid JSON"],
      [structured([named("array")]), "must hold one event"],
      [structured(named("bare").data), "specversion is required"],
      [{ ...binary(named("escape")), value: '{},"id":"other"' }, "not valid JSON"],
      [binary(named("bytes"), "ce_", { ce_subject: Buffer.from([0xff]) }), "ce_subject is not valid UTF-8"],
      [{ ...binary(named("blob")), value: "PAR1 cut short" }, "Parquet data cannot be read"],
      // More than a report lists.
      ...Array(120).fill([binary(observation({ value: "high" })), "data.value must be"]),
    ];
    await kafka.send("modes", [
      binary(named("underscore 100%25 é")),
      binary(named("dash"), "ce-"),
      binary(named("both"), "ce_", { "ce-id": "loser" }),
      { headers, value },
      { ...structured(named("dash")), partition: 1 },
      { key: STREAM, value: null },
      ...bad.map(([message]) => message),
      { ...binary(named("parquet")), value: Buffer.from(toParquet([observation().data])) },
    ]);
    const codecs = ["gzip", "snappy", "lz4", "zstd"];
    for (const codec of codecs) {
      // Twice, because librdkafka compresses only what it can make smaller.
      const lines = `${JSON.stringify(named(codec))}\n`.repeat(2);
      kafka.kcat(["-P", "-t", "modes", "-X", `compression.codec=${codec}`, "-X", "linger.ms=200"], lines);
    }

    const { key, id } = await createKey(api.context, { name: "kafka", role: "ingest" });
    const consumer = consume("modes", key);
    await expect.poll(consumer.totals, PATIENCE).toEqual([9, 5, bad.length]);
    expect((await api.all("/api/v1/signals?kind=observation")).map(({ id }) => id).sort()).toEqual(
      ["underscore 100%25 é", "dash", "both", "sdk", "parquet#0", ...codecs].sort(),
    );

    const letters = kafka.read("modes.dead").map(({ payload, headers }) => {
      const header = (name: string) => headers[headers.indexOf(name) + 1];
      return [Number(header("attestary_offset")), payload, header("attestary_error")];
    });
    expect(letters.sort(([a], [b]) => a - b)).toEqual(
      bad.map(([{ value }, words], index) => [index + 5, value, expect.stringContaining(words)]),
    );

    await revokeKey(api.context, { id });
    await kafka.send("modes", [binary(named("late"))]);
    expect(await consumer.ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/revoked\.\n$/) });
    expect((await pointsOf(api)).count).toBe(9);
  });

  test("killed between the database's commit and the offsets', it loses nothing and stores nothing twice", async () => {
    const api = await newProject();
    const events = Array.from({ length: 300 }, (_, value) => observation({ value }));
    await kafka.send("killed", events.slice(0, 100).map(structured));
    const first = consume("killed", api.key);
    await expect.poll(first.totals, PATIENCE).toEqual([100, 0, 0]);

    // A signal's link to its trace is written after the signal is committed, so this lock stops it in mid-batch.
    const traceparent = `00-${"a".repeat(32)}-${"b".repeat(16)}-01`;
    await sql.begin(async (tx) => {
      await tx`lock table signal_traces`;
      await kafka.send("killed", [
        ...events.slice(100, 200).map((event) => structured({ ...event, traceparent })),
        { value: "broken" },
      ]);
      await expect.poll(async () => (await pointsOf(api)).count, PATIENCE).toBe(200);
      await kafka.send("killed", events.slice(200).map(structured));
      first.child.kill("SIGKILL");
      await first.ended;
    });

    const second = consume("killed", api.key);
    await expect.poll(second.totals, PATIENCE).toEqual([100, 100, 1]);
    expect(await pointsOf(api)).toMatchObject({ count: 300, min: 0, max: 299, mean: 149.5 });
    expect(await api.all("/api/v1/signals?kind=observation&limit=500")).toHaveLength(300);
    expect(kafka.read("killed.dead")).toMatchObject([{ payload: "broken" }]);
    second.child.kill();
    expect((await second.ended).status).toBe(0);
  });
});
