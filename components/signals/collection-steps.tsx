import type { ReactNode } from "react";
import { asText } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { Time } from "@/components/ui/time";
import type { ContextSignal } from "@/lib/formats/context-signal";

export function CollectionSteps({ signals }: { signals: ContextSignal[] }): ReactNode {
  return (
    <Card>
      <ol className="divide-y">
        {signals.map(({ step, type, source, actor, status, timestamp, payload }, position) => (
          <li key={position} className="flex gap-3 p-4">
            <span className="h-6 min-w-6 rounded-full bg-sunken px-1.5 text-center text-xs/6 font-medium tabular-nums">
              {step}
            </span>
            <div className="min-w-0 flex-1 space-y-1.5 wrap-anywhere">
              <p className="flex flex-wrap items-center gap-2 font-medium">
                {type}{" "}
                <Badge tone={status === "ok" ? "good" : status === "error" ? "bad" : "neutral"}>
                  {status.slice(0, 30)}
                </Badge>
              </p>
              <p className="text-muted">
                From {source}, by {actor}, <Time value={timestamp} />
              </p>
              {Object.keys(payload).length > 0 && (
                <CodeBlock label={`payload of step ${step}`} code={asText(payload)} />
              )}
            </div>
          </li>
        ))}
      </ol>
    </Card>
  );
}
