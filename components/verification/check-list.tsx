import { clsx } from "clsx";
import { CircleCheck, CircleMinus, CircleX } from "lucide-react";
import type { ReactNode } from "react";
import { asText } from "@/components/format";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import type { Verification } from "@/lib/formats/verification/result";

const STATUSES = {
  pass: { icon: CircleCheck, colour: "text-good", word: "passed" },
  fail: { icon: CircleX, colour: "text-bad", word: "failed" },
  skipped: { icon: CircleMinus, colour: "text-muted", word: "skipped" },
};

export function CheckList({
  verification,
  title: heading = "Checks",
}: {
  verification: Verification;
  title?: string;
}): ReactNode {
  const { checks, covers, hidden, unprotected, warnings } = verification;
  if (checks.length === 0) return null;
  return (
    <Card title={heading} padded>
      <ul aria-label={heading} className="space-y-3">
        {checks.map(({ id, title, status, detail }) => {
          const { icon: Icon, colour, word } = STATUSES[status];
          return (
            <li key={id} className="flex break-inside-avoid gap-2.5">
              <Icon aria-hidden className={clsx("mt-0.5 size-4 shrink-0", colour)} />
              <div className="min-w-0 wrap-anywhere">
                <p className="font-medium">
                  {title}
                  <span
                    className={clsx("font-normal", status === "pass" ? "sr-only print:not-sr-only" : colour)}
                  >
                    : {word}
                  </span>
                </p>
                <p className="text-muted">{detail}</p>
              </div>
            </li>
          );
        })}
      </ul>
      {covers.length > 0 && (
        <p className="mt-4 border-t pt-3 text-muted">
          {verification.kind === "envelope" || verification.kind === "pack" ? "The signature" : "The hash"}{" "}
          covers <code className="text-xs">{covers.join(", ")}</code>.
        </p>
      )}
      {hidden.length > 0 && (
        <Notice tone="neutral" title="Hidden in this copy" className="mt-4">
          <code className="text-xs">{hidden.join(", ")}</code>
        </Notice>
      )}
      {unprotected.length > 0 && (
        <Notice tone="neutral" title="Outside the hash" className="mt-4">
          These could have been edited unnoticed:{" "}
          <code className="text-xs">{asText(unprotected.join(", "))}</code>
        </Notice>
      )}
      {warnings.map((warning, position) => (
        <Notice key={position} tone="warn" className="mt-4">
          {warning}
        </Notice>
      ))}
    </Card>
  );
}
