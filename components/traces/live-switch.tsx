import { clsx } from "clsx";
import { Pause, Play } from "lucide-react";
import type { ReactNode } from "react";
import { formatCount } from "@/components/format";
import { Button } from "@/components/ui/button";
import type { LiveList } from "./use-live-list";

export function LiveSwitch({ live: { isConnected, held, togglePause } }: { live: LiveList }): ReactNode {
  const running = isConnected ? "Live" : "Connecting";
  return (
    <>
      <span className="flex items-center gap-1.5 text-xs text-muted">
        <span
          aria-hidden
          className={clsx(
            "size-2 rounded-full",
            held ? "bg-warn" : isConnected ? "bg-good" : "bg-line-strong",
          )}
        />
        {held ? `Paused${held.size > 0 ? `, ${formatCount(held.size)} waiting` : ""}` : running}
      </span>
      <Button icon={held ? Play : Pause} onClick={togglePause}>
        {held ? "Resume" : "Pause"}
      </Button>
    </>
  );
}
