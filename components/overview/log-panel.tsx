"use client";

import { useMutation } from "@tanstack/react-query";
import { ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import { requestJson } from "@/components/data/request";
import { countOf, formatCount } from "@/components/format";
import { paths } from "@/components/paths";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Facts } from "@/components/ui/facts";
import { Identifier } from "@/components/ui/identifier";
import { Link } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";
import { Time } from "@/components/ui/time";
import type { LastAudit } from "@/lib/overview/schemas";
import type { PanelProps } from "./figures";

const entries = (count: number): string => `${formatCount(count)} ${count === 1 ? "entry" : "entries"}`;

function AuditResult({ audit, size = 0 }: { audit: LastAudit | null; size: number | undefined }): ReactNode {
  if (!audit) {
    return (
      <Notice tone="neutral" title="Not audited yet">
        An audit checks everything stored against the log.
      </Notice>
    );
  }
  const { ok, finishedAt, logSize, faultCount, faults } = audit;
  return (
    <Notice
      tone={ok ? "good" : "bad"}
      title={ok ? "The last audit passed" : `The last audit found ${countOf(faultCount, "fault")}`}
    >
      It checked {entries(logSize)} on <Time value={finishedAt} />.
      {size > logSize && ` Added since: ${entries(size - logSize)}.`}
      {faults.map(({ certificateHash, detail }, position) => (
        <p key={position} className="mt-1.5">
          {certificateHash && <code className="text-xs">{certificateHash} </code>}
          {detail}
        </p>
      ))}
      {faultCount > faults.length && (
        <p className="mt-1.5">
          <code>attestary audit</code> lists them all.
        </p>
      )}
    </Notice>
  );
}

/** `onAudited` is given to those who may run an audit. */
export function LogPanel({
  project,
  overview,
  onAudited,
}: PanelProps & { onAudited?: () => Promise<unknown> }): ReactNode {
  const { checkpoint, fault, lastAudit } = overview.log;
  const audit = useMutation({
    mutationFn: () => requestJson("/api/v1/log/audit", { project }, { method: "POST" }),
    onSuccess: onAudited,
  });
  const button = onAudited && (
    <Button
      size="small"
      icon={ShieldCheck}
      isBusy={audit.isPending}
      onClick={() => audit.isPending || audit.mutate()}
    >
      Run an audit
    </Button>
  );
  return (
    <Card title="Log and audit" actions={button} padded>
      <div className="grid items-center gap-4 xl:grid-cols-2">
        {checkpoint ? (
          <Facts
            facts={[
              [
                "Last checkpoint",
                <Link key="size" href={paths.log(project)} className="text-link">
                  {entries(checkpoint.size)}
                </Link>,
              ],
              ["Root hash", <Identifier key="root" value={checkpoint.root} label="root hash" />],
            ]}
          />
        ) : (
          <Notice tone="bad" title="The checkpoint cannot be trusted">
            {fault}
          </Notice>
        )}
        <div aria-live="polite" className="space-y-2">
          {audit.error && (
            <Notice tone="bad" title="The audit did not finish">
              {audit.error.message}
            </Notice>
          )}
          <AuditResult audit={lastAudit} size={checkpoint?.size} />
        </div>
      </div>
    </Card>
  );
}
