import type { ReactNode } from "react";
import { asWords } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tone";
import type { Severity } from "@/lib/formats/signal-spec/signal";
import type { Classification } from "@/lib/formats/upss/observation";

const CLASSIFICATION_TONES: Record<Classification, Tone> = {
  PUBLIC: "good",
  INTERNAL: "neutral",
  CONFIDENTIAL: "warn",
  RESTRICTED: "bad",
};
const SEVERITY_TONES: Record<Severity, Tone> = {
  critical: "bad",
  high: "warn",
  medium: "accent",
  low: "neutral",
  info: "neutral",
};

export function ClassificationBadge({ classification }: { classification: Classification }): ReactNode {
  return <Badge tone={CLASSIFICATION_TONES[classification]}>{asWords(classification)}</Badge>;
}

const STATUS_TONES: Record<string, Tone> = {
  new: "accent",
  active: "warn",
  regressed: "bad",
  ineffective: "bad",
  rolled_back: "warn",
  stable: "good",
  resolved: "good",
  effective: "good",
  stored: "good",
  rejected: "bad",
  unauthorised: "warn",
};

/** For the status of a signal, a root cause, a remediation or a delivery. */
export function StatusBadge({ status }: { status: string }): ReactNode {
  return <Badge tone={STATUS_TONES[status]}>{asWords(status)}</Badge>;
}

export function SeverityBadge({ severity }: { severity: Severity }): ReactNode {
  return <Badge tone={SEVERITY_TONES[severity]}>{asWords(severity)}</Badge>;
}
