// A small well-formed file of each format that is not JSON.
import { gzipSync } from "node:zlib";
import {
  compressionRegistry,
  CompressionType,
  Field,
  List,
  Struct,
  tableFromJSON,
  tableToIPC,
  Table,
  Utf8,
  vectorFromArray,
} from "apache-arrow";
import { parquetWriteBuffer } from "hyparquet-writer";
import lz4 from "lz4js";
import writeWorkbook from "write-excel-file/node";
import { encodeMessage } from "@/lib/formats/traces/otlp-protobuf";
import { toParquet } from "../../support/parquet";
import { fullObservation, fullTrace } from "./documents";

const rows = [1, 2, 3].map((value) => ({ ...fullObservation(0).data, value }));

export const CSV = `time,value,unit,who\n2026-03-01T12:00:00Z,1.5,m,"a, b"\n1772366401,2,m,c\n1 Mar 2026 12:00:02,,m,d\n`;

export const workbook = (): Promise<Buffer> =>
  writeWorkbook([
    ["time", "value"].map((value) => ({ value })),
    [
      { value: new Date("2026-03-01T12:00:00Z"), type: Date, format: "yyyy-mm-dd hh:mm" },
      { value: 0.5, format: "0.0" },
    ],
  ]).toBuffer();

export const plainParquet = () => toParquet(rows);

/** With nested columns, timestamps and another codec. */
export function typedParquet() {
  const TYPES = { timestamp: "TIMESTAMP", value: "DOUBLE", uncertainty: "DOUBLE", tags: "JSON" };
  const { entity_references: _references, ...first } = rows[0];
  const columnData = Object.keys(first).map((name) => ({
    name,
    type: TYPES[name] ?? "STRING",
    data: rows.map((row) => (name === "timestamp" ? new Date(row[name]) : row[name])),
    encoding: { subject: "DELTA_BYTE_ARRAY", timestamp: "DELTA_BINARY_PACKED" }[name],
  }));
  const compressors = { GZIP: (bytes) => gzipSync(bytes) };
  return new Uint8Array(parquetWriteBuffer({ columnData, codec: "GZIP", compressors }));
}

function arrowTable() {
  const reference = new Struct(["type", "id"].map((name) => new Field(name, new Utf8())));
  const entity_references = vectorFromArray(
    rows.map((row) => row.entity_references),
    new List(new Field("item", reference)),
  );
  const flat = tableFromJSON(rows.map(({ entity_references: _references, ...row }) => row));
  return flat.assign(new Table({ entity_references }));
}

export const arrow = (format: "file" | "stream") => tableToIPC(arrowTable(), format);

export function compressedArrow(table = arrowTable()) {
  compressionRegistry.set(CompressionType.LZ4_FRAME, {
    encode: (bytes) => new Uint8Array(lz4.compress(bytes)),
  });
  return tableToIPC(table, "stream", CompressionType.LZ4_FRAME);
}

export function protobufTrace(number: number) {
  const idsAsBytes = (key: string, value) => (/Id$/.test(key) ? Buffer.from(value, "hex") : value);
  const request = JSON.parse(JSON.stringify(fullTrace(number)), idsAsBytes);
  const [group] = request.resourceSpans[0].scopeSpans;
  group.spans = group.spans.map((span) => encodeMessage("Span", span));
  return encodeMessage("Request", request);
}
