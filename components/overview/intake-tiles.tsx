import { clsx } from "clsx";
import type { ReactNode } from "react";
import { Sparkline } from "@/components/charts/sparkline";
import { countOf, formatValue, unitLabel } from "@/components/format";
import { CARD } from "@/components/ui/card";
import { Link } from "@/components/ui/link";
import { formatTally, type PanelProps } from "./figures";
import { rowsLinks } from "./links";

const TILE = clsx(CARD, "block p-4 transition-colors hover:border-line-strong");

const KINDS = [
  ["observations", "Observations"],
  ["tickets", "Tickets and alerts"],
  ["contextCollections", "Context sequences"],
  ["traces", "Traces"],
  ["records", "Records certified"],
] as const;

/** Plain boxes, so that they are in the server's HTML. */
function Bars({ counts }: { counts: number[] }): ReactNode {
  const most = Math.max(1, ...counts);
  return (
    <span aria-hidden className="mt-3 flex h-9 items-end gap-px">
      {counts.map((count, bucket) => (
        <span
          key={bucket}
          className={clsx(
            "flex-1 rounded-t-xs",
            count > 0 ? "min-h-1 bg-accent/75" : "min-h-px bg-line-strong",
          )}
          style={{ height: `${Math.round((100 * count) / most)}%` }}
        />
      ))}
    </span>
  );
}

export function IntakeTiles({ project, overview }: PanelProps): ReactNode {
  const links = rowsLinks(project);
  return (
    <section aria-label="Intake" className="grid grid-cols-2 gap-4 md:grid-cols-5">
      {KINDS.map(([kind, label]) => (
        <Link key={kind} href={links[kind](overview)} className={clsx(TILE, "max-md:first:col-span-2")}>
          <span className="block truncate text-muted">{label}</span>{" "}
          <span className="mt-1 block text-2xl font-semibold tracking-tight tabular-nums">
            {formatTally(overview[kind].total, overview[kind].oneIn)}
          </span>
          <Bars counts={overview[kind].buckets} />
        </Link>
      ))}
    </section>
  );
}

export function BusiestStreams({ project, overview }: PanelProps): ReactNode {
  const { busiest } = overview.streams;
  return (
    busiest.length > 0 && (
      <section aria-label="Busiest streams" className="grid gap-4 md:auto-cols-fr md:grid-flow-col">
        {busiest.map(({ streamId, count, missing, min, max, unit, buckets }) => (
          <Link key={streamId} href={rowsLinks(project).stream(streamId)(overview)} className={TILE}>
            <span className="block truncate font-medium">{streamId}</span>
            <span className="mb-2 block truncate text-xs text-muted">
              {countOf(count + missing, "observation")}
              {count > 0 && `, ${formatValue(min)} to ${formatValue(max)} ${unitLabel(unit)}`}
            </span>
            <Sparkline buckets={buckets} from={overview.from} to={overview.to} />
          </Link>
        ))}
      </section>
    )
  );
}
