// The readers of files that never pass through the API.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { DamagedBackup, openArchive } from "@/lib/backup/archive";
import { writeBackup } from "@/lib/backup/write-backup";
import { describePack } from "@/lib/cli/describe-pack";
import { readKeyDocuments } from "@/lib/formats/cer/key-document";
import { createProjectBundle } from "@/lib/formats/cer/project-bundle";
import { readKafkaEvent } from "@/lib/formats/cloudevents/kafka";
import { createEnvelope, generateEnvelopeKey } from "@/lib/formats/envelope/create";
import { parseCheckpoint } from "@/lib/formats/log/checkpoint";
import { parseTlogProof } from "@/lib/formats/log/proof";
import { examineFile } from "@/lib/formats/verification/examine-file";
import { toAiefResult, toDetailedResult } from "@/lib/formats/verification/upstream-results";
import { generateKeyFile } from "@/lib/records/key-file";
import { readSigningKeys } from "@/lib/server/signing-keys";
import { StartupError } from "@/lib/server/startup-error";
import { observation, sealed, TRACE_ID } from "../../support/builders";
import { tellStory } from "../../support/evidence";
import {
  byteEdits,
  damageJson,
  editBytes,
  editJson,
  FUZZ_TIMEOUT,
  fuzzing,
  jsonDamage,
  jsonEdits,
  pathsIn,
  withValue,
} from "../../support/mutations";
import { folder } from "../../support/processes";
import { startApi } from "../../support/server";

const { newProject, context } = await startApi();
const project = await newProject();
const { withSignal } = await tellStory(project);
const get = (view: string) => project.get(`/api/v1/records/${withSignal}${view}`);
const [cerPackage, pack] = [
  (await get("")).body,
  (await project.post(`/api/v1/traces/${TRACE_ID}/evidence`)).body,
];
const { keyDocument } = context.node;
const AT = "2026-03-01T12:00:00.000Z";

function fuzz(name: string, runs: number, damages, check) {
  test(name, { timeout: FUZZ_TIMEOUT }, () =>
    fc.assert(
      fc.asyncProperty(damages, async (damage) => void (await check(damage))),
      fuzzing(name, runs),
    ),
  );
}

/** All that `attestary verify` does with a file. */
function verdictsOf(file: Uint8Array | string, trusted = [keyDocument]) {
  const { items, chains } = examineFile(file, { trusted });
  return items.map(({ verification, pack }) => {
    toDetailedResult(verification);
    toAiefResult(verification, chains);
    if (pack && verification.verdict !== "failed") describePack(pack);
    expect(verification.summary).not.toBe("");
    return verification.verdict;
  });
}

const details = { projectBundleId: "p", projectTitle: "t", startedAt: AT, completedAt: AT };
const steps = [
  { stepId: "a", record: sealed() },
  { stepId: "b", parentStepIds: ["a"], record: sealed() },
];
const ownKey = generateEnvelopeKey("bsv-ecdsa-secp256k1");

for (const [name, document, runs] of [
  ["bundle", cerPackage.cer, 150],
  ["package", cerPackage, 40],
  ["redacted package", (await get("/redacted")).body, 40],
  ["project bundle", createProjectBundle(details, steps), 150],
  ["envelope", createEnvelope({ a: [1] }, { creator: "c" }, ownKey), 60],
  ["evidence pack", pack, 10],
]) {
  test(`the undamaged ${name} is sound`, () =>
    expect(verdictsOf(JSON.stringify(document))[0]).toMatch(/verified|intact/));
  if (name !== "evidence pack")
    test(`the ${name} gets a verdict when a member cannot be made text`, () => {
      for (const path of pathsIn(document))
        verdictsOf(JSON.stringify(withValue(document, path, { toString: 1 })));
    });
  fuzz(`a damaged ${name} gets a verdict`, runs, jsonDamage, (damage) =>
    verdictsOf(damageJson(document, damage)),
  );
}

// Anyone can sign a pack, and only then is all of it read.
fuzz("a damaged evidence pack that was signed again is never verified", 15, jsonEdits, (edits) => {
  const payload = editJson(pack.payload, edits) ?? null;
  // Half a surrogate pair cannot be signed.
  fc.pre(!/\\ud[89a-f]/.test(JSON.stringify(payload)));
  const forged = createEnvelope(payload, pack.meta, ownKey);
  expect(verdictsOf(JSON.stringify(forged))).not.toContain("verified");
});

function expectResultOrReason(parsed) {
  if (!parsed.ok) expect(parsed.problems[0].reason).toMatch(/\w+ \w+/);
  else expect(parsed.value).toBeDefined();
}

fuzz("a damaged file of public keys is refused, or can be verified against", 60, jsonDamage, (damage) => {
  const keys = readKeyDocuments(damageJson(keyDocument, damage));
  expectResultOrReason(keys);
  if (keys.ok) verdictsOf(JSON.stringify(cerPackage), keys.value);
});

const { checkpoint } = (await get("/proof")).body;
fuzz("a damaged checkpoint is read or refused", 300, byteEdits, (edits) =>
  expectResultOrReason(parseCheckpoint(String(editBytes(checkpoint, edits)))),
);

const tlogProof = (await get("/tlog-proof")).text;
fuzz("a damaged tlog proof is read or refused", 60, byteEdits, (edits) => {
  expectResultOrReason(parseTlogProof(String(editBytes(tlogProof, edits))));
  verdictsOf(editBytes(tlogProof, edits));
});

fuzz(
  "a damaged Kafka message is read or refused",
  200,
  fc.tuple(jsonDamage, byteEdits),
  ([damage, edits]) => {
    const event = observation();
    expectResultOrReason(readKafkaEvent(damageJson(event, damage), {}, 256));
    const headers = { ce_specversion: Buffer.from("1.0"), ce_id: editBytes(event.id, edits) };
    expectResultOrReason(readKafkaEvent(damageJson(event.data, damage), headers, 256));
  },
);

const keyFile = generateKeyFile();
fuzz("damaged signing keys are read, or refused without being quoted", 30, jsonDamage, (damage) => {
  try {
    expect(readSigningKeys({ dataDir: "", signingKeys: ` ${damageJson(keyFile, damage)}` }).keys).not.toEqual(
      [],
    );
  } catch (error) {
    expect(error).toBeInstanceOf(StartupError);
    expect(error.message).not.toContain(keyFile.keys[0].jwk.d);
  }
});

test("a damaged backup is read to its end, or refused", { timeout: FUZZ_TIMEOUT }, async () => {
  const path = join(folder(), "backup");
  await writeBackup(context, path, () => ({ signingKeys: JSON.stringify(keyFile) }));
  const backup = readFileSync(path);
  async function read(file: Buffer) {
    writeFileSync(path, file);
    const archive = await openArchive(path);
    const rows = [];
    for (let left = archive.manifest.tables.length; left > 0; left--)
      for await (const part of archive.nextTable()) rows.push(part);
    await archive.finish();
    return Buffer.concat(rows);
  }
  const whole = await read(backup);
  const orRefusal = (error: unknown) => void expect(error).toBeInstanceOf(DamagedBackup);

  await fc.assert(
    fc.asyncProperty(byteEdits, async (edits) => {
      // Damage to the file itself is found by its checksum, and never gives other rows.
      expect(((await read(editBytes(backup, edits)).catch(orRefusal)) ?? whole).equals(whole)).toBe(true);
      await read(gzipSync(editBytes(gunzipSync(backup), edits), { level: 1 })).catch(orRefusal);
    }),
    fuzzing("backup", 40),
  );
});
