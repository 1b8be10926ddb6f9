import { extname } from "node:path";
import { pipeline } from "node:stream/promises";
import { formatBytes } from "@/lib/formats/text";
import { ExportFormat } from "@/lib/signals/schemas";
import { UsageError } from "../exit";
import { writeWhole } from "../files";
import { Remote, withQuery, type RemoteFlags } from "./remote";

interface ExportFlags extends RemoteFlags {
  output?: string;
  format?: string;
  redact?: boolean;
  reveal?: boolean;
}

async function save(content: AsyncIterable<Uint8Array>, { output = "-", json }: ExportFlags): Promise<void> {
  if (output === "-") return pipeline(content, process.stdout, { end: false });
  const bytes = await writeWhole(output, content);
  console.log(json ? JSON.stringify({ file: output, bytes }) : `Wrote ${formatBytes(bytes)} to ${output}`);
}

const filtersOf = ({ url, json, output, ...filters }: ExportFlags): object => filters;
const tracePath = (id: string): string => `/api/v1/traces/${encodeURIComponent(id)}`;
const recordPath = (hash: string, { reveal }: ExportFlags): string =>
  withQuery(`/api/v1/records/${encodeURIComponent(hash)}`, { reveal });

export function exportSignals(flags: ExportFlags): Promise<void> {
  const format = flags.format ?? ExportFormat.safeParse(extname(flags.output ?? "").slice(1)).data ?? "jsonl";
  if (format === "parquet" && !flags.output && process.stdout.isTTY)
    throw new UsageError("Parquet is not text: give --output, or redirect it.");
  return save(new Remote(flags).bytes(withQuery("/api/v1/signals", { ...filtersOf(flags), format })), flags);
}

export function exportTrace(id: string, flags: ExportFlags): Promise<void> {
  const path = withQuery(`${tracePath(id)}/export/${flags.format}`, { redact: flags.redact });
  return save(new Remote(flags).bytes(path), flags);
}

export function exportRecord(hash: string, flags: ExportFlags): Promise<void> {
  return save(new Remote(flags).bytes(recordPath(hash, flags)), flags);
}

/** A record keeps the text that it came as. In JSON a line break can only be white space, so it may go. */
async function* recordLines(remote: Remote, flags: ExportFlags): AsyncGenerator<Uint8Array> {
  for await (const { certificateHash } of remote.items<{ certificateHash: string }>(
    "/api/v1/records",
    filtersOf(flags),
  )) {
    for await (const chunk of remote.bytes(recordPath(certificateHash, flags)))
      yield chunk.filter((byte) => byte !== 0x0a && byte !== 0x0d);
    yield Buffer.from("\n");
  }
}

export function exportRecords(flags: ExportFlags): Promise<void> {
  return save(recordLines(new Remote(flags), flags), flags);
}

export function exportEvidence(id: string, flags: ExportFlags): Promise<void> {
  const path = withQuery(`${tracePath(id)}/evidence`, { reveal: flags.reveal });
  return save(new Remote(flags).bytes(path, { method: "POST" }), flags);
}

export function exportKeys(flags: ExportFlags): Promise<void> {
  return save(new Remote(flags, { needsKey: false }).bytes("/.well-known/attestary.json"), flags);
}
