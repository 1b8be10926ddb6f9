import type { ReactNode } from "react";
import { asText, countOf } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { differences } from "@/lib/formats/verification/compare";
import type { Examination } from "@/lib/formats/verification/result";
import { VerdictBadge } from "./verdict-banner";

const MOST_SHOWN = 100;

function Side({ title, value }: { title: string; value: unknown }): ReactNode {
  return (
    <div className="min-w-0 rounded-md bg-sunken px-2.5 py-1.5">
      <p className="text-xs text-muted">{title}</p>
      {value === undefined ? (
        <p className="text-muted">Absent</p>
      ) : (
        <pre className="text-xs/5 whitespace-pre-wrap wrap-anywhere">
          {asText(JSON.stringify(value)).slice(0, 4000)}
        </pre>
      )}
    </div>
  );
}

export function Comparison({ first, second }: { first: Examination; second: Examination }): ReactNode {
  const found = first.record && second.record && differences(first.record.whole, second.record.whole);
  const isLoose = (path: string): boolean =>
    [first, second].some(({ verification }) =>
      verification.unprotected.some((loose) => path === loose || path.startsWith(`${loose}.`)),
    );
  const verdicts = (
    <>
      First <VerdictBadge verdict={first.verification.verdict} /> Second{" "}
      <VerdictBadge verdict={second.verification.verdict} />
    </>
  );
  return (
    <Card
      title={found?.length ? `The two differ in ${countOf(found.length, "field")}` : "Comparison"}
      actions={verdicts}
    >
      {!found && (
        <p className="p-4 text-muted">
          They cannot be compared, because one of them is not a readable record.
        </p>
      )}
      {found?.length === 0 && <p className="p-4 text-muted">The two records are the same in every field.</p>}
      <ul aria-label="Differences" className="divide-y">
        {found?.slice(0, MOST_SHOWN).map(({ path, left, right }, position) => (
          <li key={position} className="break-inside-avoid px-4 py-3">
            <p className="mb-1.5 flex flex-wrap items-center gap-2">
              <code className="text-xs font-medium wrap-anywhere">{asText(path)}</code>
              {isLoose(path) && <Badge>Outside the hash</Badge>}
            </p>
            <div className="grid gap-2 sm:grid-cols-2">
              <Side title="First" value={left} />
              <Side title="Second" value={right} />
            </div>
          </li>
        ))}
      </ul>
      {found && found.length > MOST_SHOWN && (
        <p className="border-t p-4 text-muted">Only the first {MOST_SHOWN} are shown.</p>
      )}
    </Card>
  );
}
