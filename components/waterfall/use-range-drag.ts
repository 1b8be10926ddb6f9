import { useState, type DOMAttributes, type PointerEvent } from "react";
import type { Interval } from "@/lib/formats/traces/timing";

const SMALLEST_DRAG = 0.005;

interface RangeDrag {
  /** What is being dragged out, in ms. */
  draft: Interval | undefined;
  handlers: DOMAttributes<HTMLElement>;
}

/**
 * Lets the pointer choose a part of `whole` on an element that spans it. A drag that begins within
 * `movable` moves that range instead.
 */
export function useRangeDrag(
  whole: Interval,
  onChosen: (range: Interval) => void,
  movable?: Interval,
): RangeDrag {
  const [drag, setDrag] = useState<{ from: number; to: number }>();
  const width = whole[1] - whole[0];
  const timeAt = ({ clientX, currentTarget }: PointerEvent<HTMLElement>): number => {
    const box = currentTarget.getBoundingClientRect();
    return whole[0] + Math.min(Math.max((clientX - box.left) / box.width, 0), 1) * width;
  };

  let draft: Interval | undefined;
  if (drag && Math.abs(drag.to - drag.from) > width * SMALLEST_DRAG) {
    const shift = drag.to - drag.from;
    const isMove = movable && drag.from >= movable[0] && drag.from <= movable[1];
    draft = isMove
      ? [movable[0] + shift, movable[1] + shift]
      : [Math.min(drag.from, drag.to), Math.max(drag.from, drag.to)];
  }
  return {
    draft,
    handlers: {
      onPointerDown(event) {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        setDrag({ from: timeAt(event), to: timeAt(event) });
      },
      onPointerMove: (event) => drag && setDrag({ ...drag, to: timeAt(event) }),
      onPointerUp() {
        if (draft) onChosen(draft);
        setDrag(undefined);
      },
      onPointerCancel: () => setDrag(undefined),
    },
  };
}
