import { z } from "zod";

export const RootCauseStatus = z.enum([
  "new",
  "active",
  "mitigating",
  "validating",
  "stable",
  "regressed",
  "resolved",
  "archived",
]);
export type RootCauseStatus = z.infer<typeof RootCauseStatus>;

export const RemediationStatus = z.enum([
  "proposed",
  "approved",
  "in_progress",
  "deployed",
  "validating",
  "effective",
  "ineffective",
  "rolled_back",
  "cancelled",
]);
export type RemediationStatus = z.infer<typeof RemediationStatus>;

/** Where each status may go next. No step can be skipped. */
export type Lifecycle<Status extends string> = Record<Status, readonly Status[]>;

export const ROOT_CAUSE_STEPS: Lifecycle<RootCauseStatus> = {
  new: ["active", "archived"],
  active: ["mitigating", "archived"],
  mitigating: ["validating", "archived"],
  validating: ["stable", "regressed", "archived"],
  stable: ["resolved", "regressed", "archived"],
  regressed: ["active", "archived"],
  resolved: ["archived"],
  archived: [],
};

export const REMEDIATION_STEPS: Lifecycle<RemediationStatus> = {
  proposed: ["approved", "cancelled"],
  approved: ["in_progress", "cancelled"],
  in_progress: ["deployed", "cancelled"],
  deployed: ["validating", "rolled_back"],
  validating: ["effective", "ineffective", "rolled_back"],
  effective: ["rolled_back"],
  ineffective: ["proposed", "rolled_back"],
  rolled_back: [],
  cancelled: [],
};

/** Undefined if the step is allowed. */
export function whyNotStep<Status extends string>(
  steps: Lifecycle<Status>,
  from: Status,
  to: Status,
): string | undefined {
  const allowed = steps[from];
  if (allowed.includes(to)) return undefined;
  return allowed.length > 0
    ? `cannot go from ${from} to ${to}, only to ${allowed.join(" or ")}`
    : `cannot change once it is ${from}`;
}
