import { useQuery } from "@tanstack/react-query";
import { clsx } from "clsx";
import { Pause, Play, SkipBack, StepBack, StepForward, TriangleAlert } from "lucide-react";
import { useEffect, useEffectEvent, useState, type ReactNode } from "react";
import { QueryError } from "@/components/data/query-error";
import { asText, formatCount, formatDuration } from "@/components/format";
import type { TraceQueries } from "@/components/traces/queries";
import { Card } from "@/components/ui/card";
import { LongText } from "@/components/ui/long-text";
import { Notice } from "@/components/ui/notice";
import { Skeleton } from "@/components/ui/skeleton";
import { ToolButton } from "@/components/ui/tool-button";
import type { ReplayStep } from "@/lib/formats/traces/execution-replay";
import { NodeStates } from "./node-states";

const STEP_MS = 700;
const LISTED_STEPS = 14;

const VERBS = new Map([
  ["enter", "Enters"],
  ["exit", "Leaves"],
  ["error", "Fails in"],
]);
const describe = ({ status, node }: ReplayStep): string => `${VERBS.get(status) ?? "Mentions"} ${node}`;

interface Position {
  /** How many steps have been taken. */
  taken: number;
  onTaken: (taken: number) => unknown;
}

function Controls({ taken, onTaken, count }: Position & { count: number }): ReactNode {
  const [wantsToPlay, setPlaying] = useState(false);
  const isPlaying = wantsToPlay && taken < count;
  const advance = useEffectEvent(() => {
    onTaken(taken + 1);
    setPlaying(taken + 1 < count);
  });
  useEffect(() => {
    if (!isPlaying) return;
    const timer = setInterval(advance, STEP_MS);
    return () => clearInterval(timer);
  }, [isPlaying]);

  function togglePlay(): void {
    if (taken >= count) onTaken(0);
    setPlaying(!isPlaying);
  }
  return (
    <div className="flex flex-wrap items-center gap-1 border-b px-3 py-2">
      <ToolButton label="Back to the start" icon={SkipBack} onClick={() => onTaken(0)} />
      <ToolButton label="Previous step" icon={StepBack} onClick={() => onTaken(Math.max(taken - 1, 0))} />
      <ToolButton
        label={isPlaying ? "Pause" : "Play"}
        variant="primary"
        icon={isPlaying ? Pause : Play}
        onClick={togglePlay}
      />
      <ToolButton label="Next step" icon={StepForward} onClick={() => onTaken(Math.min(taken + 1, count))} />
      <input
        type="range"
        aria-label="Steps taken"
        max={count}
        value={taken}
        onChange={({ target }) => onTaken(target.valueAsNumber)}
        className="mx-2 h-7 min-w-24 flex-1 accent-solid"
      />
      <span className="text-xs text-muted tabular-nums">
        {formatCount(taken)} of {formatCount(count)}
      </span>
    </div>
  );
}

/** Only the steps around the current one, however long the run. */
function StepList({ steps, taken, onTaken }: Position & { steps: ReplayStep[] }): ReactNode {
  const first = Math.max(Math.min(taken - LISTED_STEPS / 2, steps.length - LISTED_STEPS), 0);
  return (
    <ol aria-label="Steps" className="py-2 @max-2xl:order-last @max-2xl:border-t @2xl:border-r">
      {steps.slice(first, first + LISTED_STEPS).map((step, offset) => {
        const number = first + offset + 1;
        return (
          <li key={number}>
            <button
              type="button"
              aria-current={number === taken ? "step" : undefined}
              onClick={() => onTaken(number)}
              className={clsx(
                "flex h-8 w-full items-center gap-2 px-4 text-left -outline-offset-2 hover:bg-sunken aria-[current]:bg-accent-soft",
                number > taken && "text-muted",
              )}
            >
              <span className="min-w-5 text-xs text-muted tabular-nums">{step.stepId}</span>
              <span className="truncate">{describe(step)}</span>
              {step.breach && (
                <TriangleAlert
                  role="img"
                  aria-label="Breaks a guard"
                  className="size-3.5 shrink-0 text-warn"
                />
              )}
              <span className="ml-auto text-xs whitespace-nowrap text-muted tabular-nums">
                {formatDuration(step.offsetMs)}
              </span>
            </button>
          </li>
        );
      })}
    </ol>
  );
}

interface ReplayProps extends Position {
  queries: TraceQueries;
  onShowSpan: (spanId: string) => unknown;
}

export function Replay({ queries, onTaken, onShowSpan, taken: wanted }: ReplayProps): ReactNode {
  const { data, error } = useQuery(queries.replay());
  if (!data)
    return error ? (
      <QueryError error={error} />
    ) : (
      <Card>
        <Skeleton lines={6} />
      </Card>
    );
  const { steps } = data;
  const taken = Math.min(Math.max(wanted, 0), steps.length);
  const step = steps[taken - 1];
  return (
    <Card className="@container">
      <Controls taken={taken} onTaken={onTaken} count={steps.length} />
      <div className="grid grid-cols-1 @2xl:grid-cols-[20rem_minmax(0,1fr)]">
        <StepList steps={steps} taken={taken} onTaken={onTaken} />
        <div className="space-y-4 p-4">
          <NodeStates steps={steps} taken={taken} />
          <section aria-label="Current step" aria-live="polite" className="space-y-2 wrap-anywhere">
            <h2 className="font-semibold">
              {step ? `Step ${step.stepId}: ${describe(step)}` : "No step has been taken yet"}
            </h2>
            {step?.breach && (
              <Notice tone="warn" title="A guard is broken">
                Step {step.stepId} {step.breach}.
              </Notice>
            )}
            {step?.meta !== undefined && (
              <pre key={taken} className="rounded-md bg-sunken p-3 text-xs whitespace-pre-wrap">
                <LongText text={asText(step.meta)} />
              </pre>
            )}
            {step && (
              <button type="button" className="text-link py-1" onClick={() => onShowSpan(step.spanId)}>
                Show its span
              </button>
            )}
          </section>
        </div>
      </div>
    </Card>
  );
}
