import type { ReactNode } from "react";
import { countOf, formatValue, unitLabel } from "@/components/format";
import { formatLocalTime } from "@/components/ui/time";
import type { ChartPoint, ChartRow } from "./chart-points";
import { Swatch } from "./legend";
import type { ChartLine, Marker } from "./series-chart";
import { SEVERITY_COLOURS, TOOLTIP } from "./style";

const MOST_MARKERS = 4;

function notesOn({ count, band, spread, suspect, estimated }: ChartPoint): string[] {
  const flagged = (number: number | undefined, word: string): string | false =>
    !!number && (count > 1 ? `${number} ${word}` : `Marked ${word}`);
  return [
    count > 1 && band && `Mean of ${countOf(count, "value")}, from ${band.map(formatValue).join(" to ")}`,
    spread && `Uncertainty ${count > 1 ? "up to " : ""}±${formatValue((spread[1] - spread[0]) / 2)}`,
    flagged(suspect, "suspect"),
    flagged(estimated, "estimated"),
  ].filter((note) => typeof note === "string");
}

export function SeriesTooltip({
  row,
  lines,
  markers,
}: {
  row: ChartRow;
  lines: ChartLine[];
  markers: Marker[];
}): ReactNode {
  return (
    <div className={TOOLTIP}>
      <p className="text-muted">{formatLocalTime(row.time)}</p>
      {lines.map(({ series, colour }, index) => {
        const point = row.points[index];
        if (!point || point.isFiller) return null;
        return (
          <div key={series.streamId} className="mt-0.5">
            <p className="flex items-center gap-1.5 text-sm font-semibold">
              {lines.length > 1 && <Swatch colour={colour} />}
              {point.mean === null ? "No value" : `${formatValue(point.mean)} ${unitLabel(series.unit)}`}
            </p>
            {notesOn(point).map((note) => (
              <p key={note} className="text-muted">
                {note}
              </p>
            ))}
          </div>
        );
      })}
      {markers.slice(0, MOST_MARKERS).map(({ id, severity, summary }) => (
        <p key={id} className="mt-1 flex items-center gap-1.5">
          <Swatch colour={SEVERITY_COLOURS[severity]} />
          <span className="truncate">{summary}</span>
        </p>
      ))}
      {markers.length > MOST_MARKERS && (
        <p className="text-muted">and {markers.length - MOST_MARKERS} more</p>
      )}
    </div>
  );
}
