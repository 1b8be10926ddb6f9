import { useRef, type ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { Legend } from "./legend";
import { Minimap } from "./minimap";
import { Ruler } from "./ruler";
import { SpanTree } from "./span-tree";
import { Toolbar } from "./toolbar";
import { useWaterfall, type WaterfallProps } from "./use-waterfall";

/** `status` takes the legend's place while there is something to say. */
export function Waterfall({ status, ...props }: WaterfallProps & { status: ReactNode }): ReactNode {
  const waterfall = useWaterfall(props);
  const search = useRef<HTMLInputElement>(null);
  return (
    <Card className="@container">
      <Toolbar waterfall={waterfall} searchRef={search} />
      <Minimap waterfall={waterfall} />
      <Ruler range={waterfall.range} onZoom={waterfall.zoomTo} />
      <SpanTree waterfall={waterfall} onFind={() => search.current?.select()} />
      {status ? (
        <p role="status" className="border-t px-4 py-2 text-xs text-muted">
          {status}
        </p>
      ) : (
        <Legend waterfall={waterfall} />
      )}
    </Card>
  );
}
