// Other systems' words for severities and tags, in signal-spec's terms.
import { Severity } from "./signal";

/** P1 is only high, though Sev1 is critical. */
const SEVERITY_WORDS: Record<Severity, string[]> = {
  critical: ["p0", "critical", "sev1", "urgent", "fatal", "emergency"],
  high: ["p1", "high", "sev2", "error", "major"],
  medium: ["p2", "medium", "sev3", "warning", "warn", "normal"],
  low: ["p3", "low", "sev4", "minor", "note"],
  info: ["p4", "info", "p5", "sev5", "informational", "none"],
};

export function readSeverity(word: string): Severity | undefined {
  const plain = word.trim().toLowerCase();
  return Severity.options.find((severity) => SEVERITY_WORDS[severity].includes(plain));
}

/** Undefined if there are none. */
export function highestSeverity(severities: (Severity | undefined)[]): Severity | undefined {
  return Severity.options.find((severity) => severities.includes(severity));
}

export function normaliseTags(labels: string[]): string[] {
  const tags = labels.map((label) =>
    label
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, "-")
      .replace(/^-|-$/g, "")
      .replace(/^\d/, "t-$&"),
  );
  return [...new Set(tags.filter(Boolean))];
}
