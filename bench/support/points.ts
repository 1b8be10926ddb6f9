// The observations that the signal cases send, the same for Attestary and for what it is measured beside.
import { randomUUID } from "node:crypto";
import { EVENT_ATTRIBUTES } from "@/lib/formats/upss/event";
import { SCHEMA_VERSION } from "@/lib/formats/upss/observation";

export interface Point {
  stream: string;
  /** In milliseconds. */
  time: number;
  value: number;
}

export const STREAMS = 100;
export const BATCH = 5000;
export const START = Date.UTC(2026, 0, 5);

export const streamName = (number: number): string => `com.example.plant:sensor-${number}`;

/** A slow wave with noise, to three decimal places. */
export function valueAt(index: number): number {
  return Math.round(50_000 + 20_000 * Math.sin(index / 40_000) + ((index * 7919) % 10_007)) / 1000;
}

/** In order of time: each of 100 streams reports once a second. */
export function pointAt(index: number): Point {
  const time = START + Math.floor(index / STREAMS) * 1000;
  return { stream: streamName(index % STREAMS), time, value: valueAt(index) };
}

/** Points `0` to `count`, so many at a time. */
export function* inBatches(count: number, size = BATCH, at = pointAt): Generator<Point[]> {
  for (let start = 0; start < count; start += size)
    yield Array.from({ length: Math.min(size, count - start) }, (_, offset) => at(start + offset));
}

export const SHARED_FIELDS = { unit: "Cel", schema_version: SCHEMA_VERSION, classification: "INTERNAL" };

/** Whole CloudEvents, each with a random id and provenance. */
export function toJsonLines(points: Point[]): Buffer {
  const lines = points.map(({ stream, time, value }) => {
    const timestamp = new Date(time).toISOString();
    const data = { timestamp, stream_id: stream, value, provenance_id: randomUUID(), ...SHARED_FIELDS };
    const origin = { id: randomUUID(), source: "urn:example:plant", time: timestamp };
    return `${JSON.stringify({ ...EVENT_ATTRIBUTES, ...origin, data })}\n`;
  });
  return Buffer.from(lines.join(""));
}

export function toLineProtocol(points: Point[]): Buffer {
  return Buffer.from(
    points.map(({ stream, time, value }) => `point,stream=${stream} value=${value} ${time}000000\n`).join(""),
  );
}
