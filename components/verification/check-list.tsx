import { clsx } from "clsx";
import { CircleCheck, CircleMinus, CircleX } from "lucide-react";
import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import type { Verification } from "@/lib/formats/verification/result";

const STATUSES = {
  pass: { icon: CircleCheck, colour: "text-good", word: "passed" },
  fail: { icon: CircleX, colour: "text-bad", word: "failed" },
  skipped: { icon: CircleMinus, colour: "text-muted", word: "skipped" },
};

export function CheckList({ verification }: { verification: Verification }): ReactNode {
  const { checks, hidden, unprotected, warnings } = verification;
  if (checks.length === 0) return null;
  return (
    <Card title="Checks" padded>
      <ul aria-label="Checks" className="space-y-3">
        {checks.map(({ id, title, status, detail }) => {
          const { icon: Icon, colour, word } = STATUSES[status];
          return (
            <li key={id} className="flex gap-2.5">
              <Icon aria-hidden className={clsx("mt-0.5 size-4 shrink-0", colour)} />
              <div className="min-w-0 wrap-anywhere">
                <p className="font-medium">
                  {title}
                  <span className="sr-only">: {word}</span>
                </p>
                <p className="text-muted">{detail}</p>
              </div>
            </li>
          );
        })}
      </ul>
      {hidden.length > 0 && (
        <Notice tone="neutral" title="Hidden in this copy" className="mt-4">
          <code className="text-xs">{hidden.join(", ")}</code>
        </Notice>
      )}
      {unprotected.length > 0 && (
        <Notice tone="neutral" title="Outside the hash" className="mt-4">
          These could have been edited unnoticed: <code className="text-xs">{unprotected.join(", ")}</code>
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
