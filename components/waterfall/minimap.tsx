import { useEffect, useRef, type ReactNode } from "react";
import { ERROR_COLOUR, type ColourScale } from "@/lib/formats/traces/colours";
import type { Interval } from "@/lib/formats/traces/timing";
import type { WaterfallRow } from "@/lib/formats/traces/waterfall";
import { percentOf, placed } from "./scale";
import { useRangeDrag } from "./use-range-drag";
import type { WaterfallState } from "./use-waterfall";

const [WIDTH, HEIGHT] = [1600, 80];
/** More bars than this cannot be told apart, so a large trace is sampled. */
const MOST_BARS = 2000;

function draw(
  canvas: CanvasRenderingContext2D,
  rows: WaterfallRow[],
  colours: ColourScale,
  whole: Interval,
): void {
  const step = HEIGHT / Math.max(rows.length, 8);
  const drawSome = (some: WaterfallRow[]): void => {
    for (let place = 0; place < some.length; place += Math.ceil(some.length / MOST_BARS)) {
      const { span, index, startMs, endMs } = some[place] as WaterfallRow;
      const [left, right] = [
        (percentOf(startMs, whole) * WIDTH) / 100,
        (percentOf(endMs, whole) * WIDTH) / 100,
      ];
      canvas.fillStyle = span.isError ? ERROR_COLOUR : (colours.byGroup.get(colours.groupOf(span)) ?? "");
      canvas.fillRect(
        Math.min(left, WIDTH - 3),
        Math.min(index * step, HEIGHT - 2),
        Math.max(right - left, 3),
        Math.max(step * 0.7, 2),
      );
    }
  };
  canvas.clearRect(0, 0, WIDTH, HEIGHT);
  drawSome(rows);
  drawSome(rows.filter(({ span }) => span.isError));
}

/** The whole trace at a glance. The toolbar and the keys zoom too, so this is for the pointer only. */
export function Minimap({ waterfall }: { waterfall: WaterfallState }): ReactNode {
  const { rows, colours, totalMs, range, isZoomed, zoomTo } = waterfall;
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (context) draw(context, rows, colours, [0, totalMs]);
  }, [rows, colours, totalMs]);

  const { draft, handlers } = useRangeDrag([0, totalMs], zoomTo, isZoomed ? range : undefined);
  const frame = draft ?? (isZoomed ? range : undefined);
  return (
    <div aria-hidden className="border-b px-3 py-2">
      <div
        {...handlers}
        onDoubleClick={() => zoomTo(null)}
        title="Drag to zoom; double-click to see it all"
        className="relative cursor-crosshair touch-pan-y select-none"
      >
        <canvas ref={canvas} width={WIDTH} height={HEIGHT} className="block h-10 w-full opacity-80" />
        {frame && (
          <div
            style={placed(frame, [0, totalMs])}
            className="absolute -inset-y-1 min-w-1 cursor-grab rounded-sm border border-accent bg-accent/15"
          />
        )}
      </div>
    </div>
  );
}
