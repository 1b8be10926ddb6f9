import { clsx } from "clsx";
import type { ReactNode } from "react";
import { asWords, countOf } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import { nodeStates, type ReplayStep } from "@/lib/formats/traces/execution-replay";

const TONES = { waiting: "neutral", running: "accent", done: "good", failed: "bad" } as const;
const MOST_SHOWN = 60;

export function NodeStates({ steps, taken }: { steps: ReplayStep[]; taken: number }): ReactNode {
  const nodes = nodeStates(steps, taken);
  const current = nodes.findIndex(({ node }) => node === steps[taken - 1]?.node);
  // Of very many nodes, the page that the current one is on.
  const first = Math.floor(Math.max(current, 0) / MOST_SHOWN) * MOST_SHOWN;
  return (
    <ul aria-label="Nodes" className="grid grid-cols-[repeat(auto-fill,minmax(9rem,1fr))] gap-2">
      {nodes.slice(first, first + MOST_SHOWN).map(({ node, state, visits }, offset) => (
        <li
          key={node}
          className={clsx(
            "rounded-lg border p-2.5",
            first + offset === current && "border-accent ring-1 ring-accent",
          )}
        >
          <p title={node} className="mb-1.5 truncate font-medium">
            {node}
          </p>
          <Badge tone={TONES[state]}>{asWords(state)}</Badge>
          {visits > 1 && <span className="ml-2 text-xs text-muted">{countOf(visits, "visit")}</span>}
        </li>
      ))}
    </ul>
  );
}
