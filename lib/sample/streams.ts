import { wrapObservation, type ObservationEvent } from "@/lib/formats/upss/event";
import { SCHEMA_VERSION, type Observation } from "@/lib/formats/upss/observation";
import { chance, HOUR, iso, MINUTE, strain, type Timeline } from "./timeline";

const PROVENANCE = "5a3b1e00-0000-4000-8000-000000000001";
const INTERVAL = 5 * MINUTE;

/** From 0 at night to 1 in the afternoon. */
const busyness = (time: number): number => (1 - Math.cos(((time / HOUR - 3) / 24) * 2 * Math.PI)) / 2;
const jitter = (label: string, time: number): number =>
  chance(`${label} ${time}`) + chance(`${time} ${label}`) - 1;

export interface SampleStream {
  id: string;
  unit: string;
  valueAt(timeline: Timeline, time: number): number;
  trustAt?(timeline: Timeline, time: number): Pick<Observation, "quality" | "uncertainty">;
}

export const LATENCY: SampleStream = {
  id: "com.example.support:reply-latency",
  unit: "ms",
  valueAt: (timeline, time) =>
    Math.round(
      (1350 + 500 * busyness(time) + 3900 * strain(timeline, time, 15 * MINUTE)) *
        (1 + 0.16 * jitter("latency", time)),
    ),
};

export const SENTIMENT: SampleStream = {
  id: "com.example.support:customer-sentiment",
  // A model's score, which is less sure of the short, angry chats of the outage.
  trustAt(timeline, time) {
    const luck = chance(`quality ${time}`);
    return {
      uncertainty: Number((0.08 + 0.15 * strain(timeline, time, 80 * MINUTE)).toFixed(2)),
      quality: luck < 0.005 ? "SUSPECT" : luck < 0.02 ? "ESTIMATED" : "OK",
    };
  },
  unit: "1",
  valueAt: (timeline, time) =>
    Number(
      (
        0.52 -
        0.1 * busyness(time) -
        0.95 * strain(timeline, time, 80 * MINUTE) +
        0.14 * jitter("mood", time)
      ).toFixed(2),
    ),
};

const HANDOFFS: SampleStream = {
  id: "com.example.support:handoff-rate",
  unit: "%",
  valueAt: (timeline, time) =>
    Number(
      (
        7 +
        4 * busyness(time) +
        42 * strain(timeline, time, 30 * MINUTE) +
        3 * jitter("handoff", time)
      ).toFixed(1),
    ),
};

/** The last observation that the stream held at that time. */
export function observationAt(stream: SampleStream, timeline: Timeline, moment: number): ObservationEvent {
  const time = moment - (moment % INTERVAL);
  return wrapObservation(
    {
      timestamp: iso(time),
      stream_id: stream.id,
      unit: stream.unit,
      value: stream.valueAt(timeline, time),
      ...stream.trustAt?.(timeline, time),
      provenance_id: PROVENANCE,
      schema_version: SCHEMA_VERSION,
      classification: "INTERNAL",
    },
    { id: `${stream.id}/${time}`, source: "com.example.support:metrics", time: iso(time) },
  );
}

export function sampleObservations(timeline: Timeline): ObservationEvent[] {
  const times = Array.from(
    { length: (timeline.end - timeline.start) / INTERVAL + 1 },
    (_, step) => timeline.start + step * INTERVAL,
  );
  return [LATENCY, SENTIMENT, HANDOFFS].flatMap((stream) =>
    times.map((time) => observationAt(stream, timeline, time)),
  );
}
