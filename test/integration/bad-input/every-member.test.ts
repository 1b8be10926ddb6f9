// Each member of each format, given each awkward value in turn. With no database, all of them can be tried.
import { expect, test } from "vitest";
import { isAppError } from "@/lib/core/errors";
import { LIMITS } from "@/lib/core/limits";
import { readJsonItems } from "@/lib/formats/json-items";
import { ReportBuilder } from "@/lib/formats/report";
import { redactSpan } from "@/lib/formats/traces/redact";
import { toSpanDetail } from "@/lib/formats/traces/span-views";
import { readTraceFile } from "@/lib/formats/traces/trace-file";
import { examineFile } from "@/lib/formats/verification/examine-file";
import { Intake } from "@/lib/signals/intake";
import { assemble } from "@/lib/traces/assemble-spans";
import { toSpanRows } from "@/lib/traces/span-rows";
import { AWKWARD_VALUES, pathsIn, withValue } from "../../support/mutations";
import { DOCUMENTS } from "./documents";

const limits = Object.fromEntries(Object.entries(LIMITS).map(([name, limit]) => [name, limit.default]));

/** Each tells whether anything was accepted. */
const READERS = {
  async signal(text: string) {
    const intake = new Intake({ limits }, new ReportBuilder());
    await intake.addAll(readJsonItems(text, limits.jsonDepth).value);
    return (await intake.finish()).accepted > 0;
  },
  trace(text: string) {
    const items = readTraceFile(text, { maxDepth: limits.jsonDepth, receivedAt: 1_772_366_400_000 }).value;
    const read = items.flatMap(({ item }) => (item.ok ? [item.value] : []));
    const pieces = read.filter((one) => !("span" in one));
    const spans = [...read.filter((one) => "span" in one), ...assemble(pieces, new Map()).spans];
    for (const span of spans) toSpanDetail(redactSpan(span));
    return toSpanRows(spans).length > 0;
  },
  record: (text: string) => examineFile(text).items[0].verification.verdict === "intact",
};

test.each(Object.entries(DOCUMENTS).filter(([name]) => name !== "execution"))(
  "%s is read or refused, whatever one member holds",
  async (_name, { kind, make }) => {
    const [read, document] = [READERS[kind] ?? READERS.signal, make(0)];
    expect(await read(JSON.stringify(document))).toBe(true);
    const faults = new Set();
    for (const path of pathsIn(document))
      for (const value of [undefined, ...AWKWARD_VALUES]) {
        try {
          await read(JSON.stringify(withValue(document, path, value)));
        } catch (error) {
          if (!isAppError(error)) faults.add(`${path.join(".")}: ${error.stack.split("\n", 3).join("")}`);
        }
      }
    expect([...faults]).toEqual([]);
  },
);
