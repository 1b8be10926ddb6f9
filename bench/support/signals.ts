import assert from "node:assert/strict";
import { createReadStream } from "node:fs";
import type { Report } from "@/lib/formats/report";
import type { Series } from "@/lib/streams/schemas";
import type { Project } from "./attestary";
import type { Body } from "./http";

export const SIGNAL_TABLES = ["observations", "rollups", "batch_chunks"];

/** Gives the number accepted, and throws if any was not. */
export async function sendSignals(project: Project, body: Body, path = "/api/v1/signals"): Promise<number> {
  const type = path.includes("import") ? "application/octet-stream" : "application/x-ndjson";
  const { accepted, duplicates, rejected } = JSON.parse(await project.post(path, body, type)) as Report;
  assert.deepEqual({ duplicates, rejected }, { duplicates: 0, rejected: [] });
  return accepted;
}

export const seriesPath = (stream: string): string => `/api/v1/streams/${encodeURIComponent(stream)}/series`;

export async function countPoints(project: Project, stream: string): Promise<number> {
  return (JSON.parse(await project.get(seriesPath(stream))) as Series).count;
}

export function importFile(project: Project, path: string): Promise<number> {
  return sendSignals(project, createReadStream(path), "/api/v1/import");
}
