import { availableParallelism, cpus, totalmem, type } from "node:os";
import type { Result, Row } from "./case";
import { median } from "./measure";

export interface Run {
  machine: string;
  scale: number;
  seconds: number;
  results: Result[];
  failures: string[];
}

export function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB of memory`;
  const cores = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}`;
  return `${cores}, ${memory}, ${type()} ${process.arch}, Node.js ${process.versions.node}`;
}

export function judge(name: string, row: Row): Result {
  const ours = median(row.ours);
  const other = row.beside && median(row.beside.samples);
  const ratio = other === undefined ? undefined : row.inverted ? other / ours : ours / other;
  const { atLeast = -Infinity, atMost = Infinity, under = Infinity } = row.target ?? {};
  const met = row.target && ours < under && (ratio === undefined || (ratio >= atLeast && ratio <= atMost));
  return { case: name, ...row, median: ours, ratio, met };
}

const figure = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 3 });

function describeSamples(samples: number[], unit: string): string {
  const [least, most] = [figure(Math.min(...samples)), figure(Math.max(...samples))];
  return `${figure(median(samples))} ${unit}${least === most ? "" : ` (${least} to ${most})`}`;
}

function describeTarget({ target = {}, unit, inverted }: Result): string {
  return [
    target.atLeast && `at least ${target.atLeast} ×${inverted ? " faster" : ""}`,
    target.atMost && `at most ${target.atMost} ×`,
    target.under && `under ${target.under} ${unit}`,
  ]
    .filter(Boolean)
    .join(", ");
}

export function toMarkdown({ machine, scale, seconds, results, failures }: Run): string {
  const header = ["Work", "Attestary", "Beside", "Ratio", "Target", "Met"];
  const lines = results.map((result) => [
    result.work,
    describeSamples(result.ours, result.unit),
    result.beside ? `${result.beside.name}: ${describeSamples(result.beside.samples, result.unit)}` : "",
    result.ratio === undefined ? "" : `${figure(result.ratio)} ×${result.inverted ? " faster" : ""}`,
    describeTarget(result),
    result.met === undefined ? "" : result.met ? "yes" : "**no**",
  ]);
  return [
    ...[header, header.map(() => "---"), ...lines].map((cells) => `| ${cells.join(" | ")} |`),
    "",
    `Medians, with the range of the rounds. Measured in ${seconds} s on ${machine}.`,
    ...(scale === 1 ? [] : [`The data was ${scale} times the full size.`]),
    ...(failures.length === 0 ? [] : [`Could not be measured: ${failures.join(", ")}.`]),
  ].join("\n");
}
