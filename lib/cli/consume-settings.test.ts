import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readBrokerSettings } from "./consume-settings";

const FLAGS = { brokers: "a:9092, b:9093", topic: ["upss"], group: "attestary", deadLetterTopic: "dead" };
const read = (env: object, flags = {}) =>
  readBrokerSettings(
    { ...FLAGS, ...flags },
    Object.fromEntries(Object.entries(env).map(([name, value]) => [`ATTESTARY_KAFKA_${name}`, value])),
  );

test("TLS and SASL are off until they are set, and a certificate turns TLS on", () => {
  expect(read({})).toMatchObject({ brokers: ["a:9092", "b:9093"], tls: undefined, sasl: undefined });
  expect(read({ TLS: "true" }).tls).toEqual({});
  expect(read({ CA_FILE: "LICENSE", SASL: "SCRAM-SHA-512", USERNAME: "u", PASSWORD: "p" })).toMatchObject({
    tls: { ca: readFileSync("LICENSE", "utf8") },
    sasl: { mechanism: "scram-sha-512", username: "u", password: "p" },
  });
});

test.each([
  [{}, { brokers: undefined }, "--brokers or ATTESTARY_KAFKA_BROKERS is required"],
  [{}, { brokers: "kafka://a:9092" }, "must be HOST:PORT"],
  [{}, { topic: ["a,b"] }, "--topic must be a name"],
  [{}, { deadLetterTopic: "upss" }, "must not be one of the topics that are read"],
  [{ CA_FILE: "absent.pem" }, {}, "ATTESTARY_KAFKA_CA_FILE names a file that cannot be read"],
  [{ CERT_FILE: "LICENSE" }, {}, "must be set together"],
  [{ USERNAME: "u", PASSWORD: "p" }, {}, "ATTESTARY_KAFKA_SASL is required"],
  [{ SASL: "gssapi" }, {}, "scram-sha-256"],
  [{ SASL: "plain", USERNAME: "u" }, {}, "ATTESTARY_KAFKA_PASSWORD is required"],
])("%o with %o is refused", (env, flags, words) => {
  expect(() => read(env, flags)).toThrow(words);
});
